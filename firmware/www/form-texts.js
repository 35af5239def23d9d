// The texts of the guide and the settings, in the form of texts.js.
import { TEXTS } from "./texts.js";

Object.assign(TEXTS, {
  wifi_ssid: [
    "Network name|Choose one, or type a hidden one.",
    "Nettverksnavn|Velg ett, eller skriv et skjult.",
    "Nätverksnamn|Välj ett, eller skriv ett dolt.",
  ],
  wifi_password: [
    "WiFi password|8–64 characters, or empty for an open network.",
    "WiFi-passord|8–64 tegn, eller tomt for åpent nettverk.",
    "WiFi-lösenord|8–64 tecken, eller tomt för öppet nätverk.",
  ],
  mqtt_host: [
    "MQTT broker|A name, an IP address or mqtt://host:1883.",
    "MQTT-megler|Navn, IP-adresse eller mqtt://host:1883.",
    "MQTT-server|Namn, IP-adress eller mqtt://host:1883.",
  ],
  mqtt_port: ["Port|1–65535", "Port|1–65535", "Port|1–65535"],
  mqtt_user: [
    "MQTT user|If the broker needs a login.",
    "MQTT-bruker|Hvis megleren krever innlogging.",
    "MQTT-användare|Om servern kräver inloggning.",
  ],
  mqtt_password: ["MQTT password", "MQTT-passord", "MQTT-lösenord"],
  mqtt_tls: ["Use TLS", "Bruk TLS", "Använd TLS"],
  tls_restarts: [
    "Without room to spare, the stick restarts once when TLS is turned on.",
    "Har leseren lite minne, starter den på nytt én gang når TLS slås på.",
    "Har läsaren ont om minne startar den om en gång när TLS slås på.",
  ],
  mqtt_ca: [
    "CA certificate|Needed for TLS. PEM, at most 4 kB.",
    "CA-sertifikat|Kreves for TLS. PEM, høyst 4 kB.",
    "CA-certifikat|Krävs för TLS. PEM, högst 4 kB.",
  ],
  mqtt_prefix: [
    "Topic prefix|Without + and #.",
    "Emneprefiks|Uten + og #.",
    "Ämnesprefix|Utan + och #.",
  ],
  discovery: ["Show in Home Assistant", "Vis i Home Assistant", "Visa i Home Assistant"],
  discovery_prefix: [
    "Home Assistant prefix|Without + and #.",
    "Home Assistant-prefiks|Uten + og #.",
    "Home Assistant-prefix|Utan + och #.",
  ],
  line: ["Line setting", "Linjeinnstilling", "Linjeinställning"],
  auto: ["Automatic", "Automatisk", "Automatisk"],
  fuse: [
    "Main fuse|In amperes, such as 25 or 3x25. It is printed on the fuse.",
    "Hovedsikring|I ampere, f.eks. 40 eller 3x40. Det står på sikringen.",
    "Huvudsäkring|I ampere, t.ex. 20 eller 3x20. Det står på elräkningen.",
  ],
  key: [
    "Key|32 hex digits from the grid company.",
    "Nøkkel|32 hex-tegn fra nettselskapet.",
    "Nyckel|32 hex-tecken från nätbolaget.",
  ],
  auth_key: [
    "Authentication key|32 hex digits from the grid company.",
    "Autentiseringsnøkkel|32 hex-tegn fra nettselskapet.",
    "Autentiseringsnyckel|32 hex-tecken från nätbolaget.",
  ],
  energy_scale: [
    "Energy scale|Power of ten, if the meter states none.",
    "Energiskala|Tierpotens, hvis måleren ikke oppgir den.",
    "Energiskala|Tiopotens, om mätaren inte anger den.",
  ],
  norway: ["Another in Norway", "Et annet i Norge", "Ett annat i Norge"],
  sweden_three_peaks: ["Sweden: three peaks", "Sverige: tre topper", "Sverige: tre toppar"],
  sweden_one_peak: ["Sweden: one peak", "Sverige: én topp", "Sverige: en topp"],
  sweden_half_night: [
    "Sweden: half at night",
    "Sverige: halv om natten",
    "Sverige: halv på natten",
  ],
  sweden_weekdays: ["Sweden: weekdays", "Sverige: hverdager", "Sverige: vardagar"],
  sweden_winter: ["Sweden: winter", "Sverige: vinter", "Sverige: vinter"],
  tariff_peaks: ["Number of peaks|1–10", "Antall topper|1–10", "Antal toppar|1–10"],
  tariff_one_per_day: ["At most one peak a day", "Høyst én topp per dag", "Högst en topp per dag"],
  tariff_months: ["Months|At least one.", "Måneder|Minst én.", "Månader|Minst en."],
  tariff_weekdays: ["Days|At least one.", "Dager|Minst én.", "Dagar|Minst en."],
  tariff_hours: [
    "Hours|From and to, such as 7-19.",
    "Timer|Fra og til, f.eks. 7-19.",
    "Timmar|Från och till, t.ex. 7-19.",
  ],
  tariff_holidays: [
    "Holidays|Such as 24.12, Easter-2, Easter+1.",
    "Helligdager|F.eks. 24.12, påske-2, påske+1.",
    "Helgdagar|T.ex. 24.12, påsk-2, påsk+1, midsommarafton.",
  ],
  tariff_night_hours: [
    "Night|From and to, such as 22-6.",
    "Natt|Fra og til, f.eks. 22-6.",
    "Natt|Från och till, t.ex. 22-6.",
  ],
  tariff_night_weight: [
    "Share at night|How much night hours count, 0–100 %.",
    "Andel om natten|Hvor mye nattimer teller, 0–100 %.",
    "Andel nattetid|Hur mycket nattimmar räknas, 0–100 %.",
  ],
  tariff_steps: [
    "Steps|Rising, in kW, such as 2; 5; 7.5.",
    "Trinn|Stigende, i kW, f.eks. 2; 5; 7,5.",
    "Steg|Stigande, i kW, t.ex. 2; 5; 7,5.",
  ],
  hostname: [
    "Name|a–z, 0–9 and -. Needs a restart.",
    "Navn|a–z, 0–9 og -. Krever omstart.",
    "Namn|a–z, 0–9 och -. Kräver omstart.",
  ],
  time_zone: ["Time zone", "Tidssone", "Tidszon"],
  WET: ["Western Europe (WET)", "Vest-Europa (WET)", "Västeuropa (WET)"],
  CET: [
    "Central Europe, Scandinavia (CET)",
    "Sentral-Europa, Skandinavia (CET)",
    "Centraleuropa, Skandinavien (CET)",
  ],
  EET: ["Eastern Europe, Finland (EET)", "Øst-Europa, Finland (EET)", "Östeuropa, Finland (EET)"],
  password: [
    "New portal password|8–64 characters.",
    "Nytt portalpassord|8–64 tegn.",
    "Nytt portallösenord|8–64 tecken.",
  ],
  password_again: ["The same password again", "Samme passord igjen", "Samma lösenord igen"],
  country: ["Country", "Land", "Land"],
  other: ["Other", "Annet", "Annat"],
  grid_company: [
    "Grid company or tariff|It is on the grid bill. Check its steps there.",
    "Nettselskap eller tariff|Det står på nettleiefakturaen. Sjekk trinnene der.",
    "Nätbolag eller tariff|Se nätfakturan. Många nätbolag har ingen effekttariff.",
  ],
  figures: ["Steps as of {}, from", "Trinn per {}, fra", "Steg per {}, från"],
  no_tariff: ["No capacity tariff", "Uten kapasitetsledd", "Ingen effekttariff"],
  tariff_enabled: [
    "The grid company bills by peaks",
    "Nettselskapet fakturerer etter topper",
    "Nätbolaget tar betalt för toppar",
  ],
  tariff_target: [
    "Target, kW|The month's mean that you want to stay under. It may be empty.",
    "Mål, kW|Månedssnittet du vil holde deg under. Kan stå tomt.",
    "Mål, kW|Månadssnittet du vill hålla dig under. Får vara tomt.",
  ],
  connection: [
    "Connection|It limits the headroom.",
    "Tilkobling|Den begrenser ledig effekt.",
    "Anslutning|Den begränsar utrymmet.",
  ],
  "1x230": ["One phase, 230 V", "Enfase, 230 V", "Enfas, 230 V"],
  "3x230": ["3 × 230 V", "3 × 230 V (IT)", "3 × 230 V"],
  "3x400": ["3 × 400 V", "3 × 400 V (TN)", "3 × 400 V"],
  saved_but_wifi: [
    "Saved. The backup's WiFi is being tried, and is kept only if it works.",
    "Lagret. WiFi fra sikkerhetskopien prøves, og beholdes bare hvis det virker.",
    "Sparat. Säkerhetskopians WiFi provas, och behålls bara om det fungerar.",
  ],
  unsaved: ["Not saved yet.", "Ikke lagret ennå.", "Inte sparat ännu."],

  // The guide
  guide_step: ["Step {} of 3", "Steg {} av 3", "Steg {} av 3"],
  guide_wifi: [
    "Your WiFi|The stick needs a 2.4 GHz network.",
    "WiFi hjemme|Leseren trenger et nettverk på 2,4 GHz.",
    "Ditt WiFi|Läsaren behöver ett nätverk på 2,4 GHz.",
  ],
  guide_home: [
    "Your home|This decides the tariff's steps and the headroom.",
    "Hjemmet ditt|Dette bestemmer trinnene og ledig effekt.",
    "Ditt hem|Detta avgör effekttariffen och utrymmet.",
  ],
  guide_broker: [
    "Home Assistant|Readings reach it through an MQTT broker, such as its Mosquitto add-on. The portal works without one.",
    "Home Assistant|Målingene kommer dit gjennom en MQTT-megler, som tillegget Mosquitto. Portalen virker uten.",
    "Home Assistant|Mätvärdena kommer dit via en MQTT-server, som tillägget Mosquitto. Portalen fungerar utan.",
  ],
  guide_done: [
    "Done|On your home network, the stick is at this address. Save it as a bookmark.",
    "Ferdig|På hjemmenettet har leseren denne adressen. Lagre den som bokmerke.",
    "Klart|På hemnätet har läsaren den här adressen. Spara den som bokmärke.",
  ],
  next: ["Next", "Neste", "Nästa"],
  back: ["Back", "Tilbake", "Tillbaka"],
  skip: ["Skip", "Hopp over", "Hoppa över"],

  // What is wrong with an entry or a file
  understood: ["Understood as: {}", "Forstått som: {}", "Tolkat som: {}"],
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
  not_same: [
    "The two passwords differ.",
    "De to passordene er ulike.",
    "De två lösenorden är olika.",
  ],
  easter: ["Easter", "påske", "påsk"],
  midsummer: ["Midsummer-Eve", "midtsommeraften", "midsommarafton"],
  not_backup: [
    "This file is not a hanstick backup. Choose one that was downloaded here.",
    "Denne filen er ikke en sikkerhetskopi fra hanstick. Velg en som er lastet ned her.",
    "Filen är ingen säkerhetskopia från hanstick. Välj en som har laddats ner här.",
  ],
  not_bundle: [
    "This file is not a hanstick update. Its name should end in .bundle.",
    "Denne filen er ikke en hanstick-oppdatering. Navnet skal slutte på .bundle.",
    "Filen är ingen hanstick-uppdatering. Namnet ska sluta på .bundle.",
  ],
  wrong_board: [
    "This update is for {}, and the stick is {}.",
    "Oppdateringen er for {}, og leseren er {}.",
    "Uppdateringen är för {}, och läsaren är {}.",
  ],
  bundle_damaged: [
    "The update is cut short or damaged. Build it again.",
    "Oppdateringen er avkuttet eller skadet. Bygg den på nytt.",
    "Uppdateringen är avklippt eller skadad. Bygg den igen.",
  ],
  bundle_python: [
    "The update needs another MicroPython. Install it over USB.",
    "Oppdateringen krever en annen MicroPython. Installer den over USB.",
    "Uppdateringen kräver en annan MicroPython. Installera den via USB.",
  ],
});
