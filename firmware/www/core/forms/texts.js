// The texts of fields, and what can be wrong with an entry.
export const TEXTS = {
  remove: ["Remove the stored one", "Fjern lagret verdi", "Ta bort sparat värde"],
  choose_file: ["Choose file…", "Velg fil…", "Välj fil…"],
  understood: ["Understood as: {}", "Forstått som: {}", "Tolkat som: {}"],
  which: ["Which do you mean?", "Hva mener du?", "Vad menar du?"],
  not_saved: [
    "Nothing was saved. See the marked field.",
    "Ingenting ble lagret. Se feltet som er merket.",
    "Inget sparades. Se det markerade fältet.",
  ],
  not_taken: [
    "The stick does not accept this.",
    "Leseren godtar ikke dette.",
    "Läsaren godtar inte detta.",
  ],
  is_empty: ["This must be filled in.", "Dette må fylles ut.", "Detta måste fyllas i."],
  not_within: [
    "“{}” is not a whole number from {} to {}.",
    "«{}» er ikke et heltall fra {} til {}.",
    "”{}” är inte ett heltal från {} till {}.",
  ],
  not_kilowatts: [
    "“{}” is not a number of kW from 0.1 to 1000.",
    "«{}» er ikke et antall kW fra 0,1 til 1000.",
    "”{}” är inte ett antal kW från 0,1 till 1000.",
  ],
  not_rising: [
    "Each step must be higher than the one before.",
    "Hvert trinn må være høyere enn det forrige.",
    "Varje steg måste vara högre än det förra.",
  ],
  not_code: [
    "“{}” is neither - nor a code such as 1.7.0 or 32.7.0:-1.",
    "«{}» er verken - eller en kode som 1.7.0 eller 32.7.0:-1.",
    "”{}” är varken - eller en kod som 1.7.0 eller 32.7.0:-1.",
  ],
  same_size: [
    "Two lists have as many values, so they cannot be told apart.",
    "To lister har like mange verdier, og kan ikke skilles.",
    "Två listor har lika många värden, och kan inte skiljas åt.",
  ],
  list_of: ["a list of {}", "en liste med {}", "en lista med {}"],
  not_date: ["“{}” is no date.", "«{}» er ingen dato.", "”{}” är inget datum."],
  not_hours: [
    "These are not two different whole hours.",
    "Dette er ikke to ulike hele timer.",
    "Detta är inte två olika hela timmar.",
  ],
  not_ratio: [
    "“{}” is not a whole ratio.",
    "«{}» er ikke en hel faktor.",
    "”{}” är inte en hel faktor.",
  ],
  not_allowed: [
    "“{}” cannot be used here.",
    "«{}» kan ikke brukes her.",
    "”{}” kan inte användas här.",
  ],
  wrong_length: [
    "This has {} characters, and must have {}.",
    "Dette har {} tegn, og må ha {}.",
    "Detta har {} tecken, och måste ha {}.",
  ],
  web_address: [
    "That is a web page. The broker is probably just {}, with port 1883.",
    "Det er en nettside. Megleren er trolig bare {}, med port 1883.",
    "Det är en webbsida. Servern är troligen bara {}, med port 1883.",
  ],
  not_pem: [
    "This is no certificate in PEM form, or it holds a private key.",
    "Dette er ikke et sertifikat i PEM-form, eller det inneholder en privat nøkkel.",
    "Detta är inget certifikat i PEM-form, eller så innehåller det en privat nyckel.",
  ],
  not_address: [
    "“{}” is not an address such as 192.168.1.50.",
    "«{}» er ikke en adresse som 192.168.1.50.",
    "”{}” är inte en adress som 192.168.1.50.",
  ],
  not_netmask: [
    "“{}” is not a netmask.",
    "«{}» er ingen nettverksmaske.",
    "”{}” är ingen nätmask.",
  ],
  not_same: [
    "The two passwords differ.",
    "De to passordene er ulike.",
    "De två lösenorden är olika.",
  ],
  not_twice: [
    "Type it again in the next field.",
    "Skriv det en gang til i neste felt.",
    "Skriv det en gång till i nästa fält.",
  ],
  easter: ["Easter", "påske", "påsk"],
  midsummer: ["Midsummer-Eve", "midtsommeraften", "midsommarafton"],
};
