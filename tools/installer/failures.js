// The texts of the failures: the cause, and after "|" the next step.
export const FAILURES = {
  no_serial: [
    "This browser cannot reach USB boards.|Open this file in Chrome or Edge on a computer. If you did, allow serial ports in its site settings.",
    "Denne nettleseren når ikke USB-kort.|Åpne denne filen i Chrome eller Edge på en datamaskin. Gjorde du det, tillat serieporter i nettstedsinnstillingene.",
    "Den här webbläsaren når inte USB-kort.|Öppna den här filen i Chrome eller Edge på en dator. Om du gjorde det, tillåt serieportar i webbplatsinställningarna.",
  ],
  no_port: [
    "No board was picked.|If it was not in the list, try another USB cable, since some only charge.",
    "Ingen kort ble valgt.|Sto det ikke i listen, prøv en annen USB-kabel, for noen kan bare lade.",
    "Inget kort valdes.|Om det inte fanns i listan, prova en annan USB-kabel, eftersom vissa bara laddar.",
  ],
  busy: [
    "The port is busy, or you may not use it.|Close other programs and tabs that use the board, and connect again. On Linux, your user must be in the group dialout.",
    "Porten er opptatt, eller du har ikke tilgang.|Lukk andre programmer og faner som bruker kortet, og koble til igjen. På Linux må brukeren være i gruppen dialout.",
    "Porten är upptagen, eller så saknar du behörighet.|Stäng andra program och flikar som använder kortet, och anslut igen. På Linux måste användaren vara med i gruppen dialout.",
  ],
  cable: [
    "The board stopped answering. The cable may have come loose.|Unplug it, plug it in, and connect again. That loses no settings or history.",
    "Kortet sluttet å svare. Kabelen kan ha løsnet.|Trekk den ut, sett den i, og koble til igjen. Innstillinger og historikk går ikke tapt av det.",
    "Kortet slutade svara. Kabeln kan ha lossnat.|Dra ur den, sätt i den och anslut igen. Inga inställningar eller historik går förlorade av det.",
  ],
  silent: [
    "No ESP32 answers on this port.|Unplug the board, hold BOOT while you plug it in, and connect again.",
    "Ingen ESP32 svarer på denne porten.|Trekk ut kortet, hold BOOT inne mens du setter det i, og koble til igjen.",
    "Ingen ESP32 svarar på den här porten.|Dra ur kortet, håll in BOOT medan du sätter i det, och anslut igen.",
  ],
  unknown_chip: [
    "hanstick does not run on this chip: {}.|Nothing was written. Use another board, such as the XIAO ESP32-C3.",
    "hanstick virker ikke på denne brikken: {}.|Ingenting ble skrevet. Bruk et annet kort, som XIAO ESP32-C3.",
    "hanstick fungerar inte på det här chippet: {}.|Inget skrevs. Använd ett annat kort, som XIAO ESP32-C3.",
  ],
  other_chip: [
    "This is not the board that was found at first.|Leave only one board plugged in, and connect again.",
    "Dette er ikke kortet som ble funnet først.|La bare ett kort stå i, og koble til igjen.",
    "Det här är inte kortet som hittades först.|Låt bara ett kort sitta i, och anslut igen.",
  ],
  too_small: [
    "No PSRAM was found, and an ESP32-S2 without it has too little memory.|Use another board, such as the XIAO ESP32-C3. For an S2-WROVER, whose PSRAM is outside the chip, see the manual.",
    "Fant ikke PSRAM, og en ESP32-S2 uten har for lite minne.|Bruk et annet kort, som XIAO ESP32-C3. For en S2-WROVER, som har PSRAM utenfor brikken, se håndboken.",
    "Inget PSRAM hittades, och en ESP32-S2 utan det har för lite minne.|Använd ett annat kort, som XIAO ESP32-C3. För en S2-WROVER, som har PSRAM utanför chippet, se handboken.",
  ],
  no_psram: [
    "The chosen board has PSRAM, but MicroPython finds none.|Install the MicroPython file named above, or choose a board without PSRAM.",
    "Det valgte kortet har PSRAM, men MicroPython finner ingen.|Installer MicroPython-filen som er nevnt over, eller velg et kort uten PSRAM.",
    "Det valda kortet har PSRAM, men MicroPython hittar inget.|Installera MicroPython-filen som anges ovan, eller välj ett kort utan PSRAM.",
  ],
  old_micropython: [
    "The board's MicroPython {} is too old.|Download the file named above, and choose it.",
    "Kortets MicroPython {} er for gammel.|Last ned filen som er nevnt over, og velg den.",
    "Kortets MicroPython {} är för gammal.|Ladda ner filen som anges ovan, och välj den.",
  ],
  unreadable: [
    "The board holds data that this MicroPython cannot read.|If it has had another program, tick “Erase everything on the board”. If it has had hanstick, its data is still there: put back the MicroPython version that it had.",
    "Kortet har data som denne MicroPython ikke kan lese.|Har det hatt et annet program, kryss av for «Slett alt på kortet». Har det hatt hanstick, er dataene der fortsatt: legg inn igjen MicroPython-versjonen det hadde.",
    "Kortet har data som denna MicroPython inte kan läsa.|Om det har haft ett annat program, kryssa i ”Radera allt på kortet”. Om det har haft hanstick finns dess data kvar: lägg tillbaka den MicroPython-version som det hade.",
  ],
  needs_boot: [
    "The board must be started with BOOT held for this.|Unplug it, hold BOOT while you plug it in, and connect again. Nothing was written.",
    "Kortet må startes med BOOT inne for dette.|Trekk det ut, hold BOOT inne mens du setter det i, og koble til igjen. Ingenting ble skrevet.",
    "Kortet måste startas med BOOT intryckt för detta.|Dra ur det, håll in BOOT medan du sätter i det, och anslut igen. Inget skrevs.",
  ],
  no_image: [
    "{} is no image for an {}.|Download the .bin file named above, and choose it.",
    "{} er ingen programfil for en {}.|Last ned .bin-filen som er nevnt over, og velg den.",
    "{} är ingen programfil för en {}.|Ladda ner .bin-filen som anges ovan, och välj den.",
  ],
  other_layout: [
    "{} would overwrite or lose the settings and the history.|Download the .bin file named above, and choose it.",
    "{} ville skrevet over eller mistet innstillingene og historikken.|Last ned .bin-filen som er nevnt over, og velg den.",
    "{} skulle skriva över eller tappa inställningarna och historiken.|Ladda ner .bin-filen som anges ovan, och välj den.",
  ],
  damaged_image: [
    "{} is damaged, or is only a part of an image.|Download the .bin file named above again, and choose it.",
    "{} er skadet, eller er bare en del av en programfil.|Last ned .bin-filen som er nevnt over på nytt, og velg den.",
    "{} är skadad, eller är bara en del av en programfil.|Ladda ner .bin-filen som anges ovan på nytt, och välj den.",
  ],
  foreign_image: [
    "{} is not MicroPython.|Download the .bin file named above, and choose it.",
    "{} er ikke MicroPython.|Last ned .bin-filen som er nevnt over, og velg den.",
    "{} är inte MicroPython.|Ladda ner .bin-filen som anges ovan, och välj den.",
  ],
  old_image: [
    "{} is older than MicroPython {}.|Download the .bin file named above, and choose it.",
    "{} er eldre enn MicroPython {}.|Last ned .bin-filen som er nevnt over, og velg den.",
    "{} är äldre än MicroPython {}.|Ladda ner .bin-filen som anges ovan, och välj den.",
  ],
  not_written: [
    "Writing failed, or it read back wrong ({}).|Try another USB cable or socket, and connect again. That loses no settings or history.",
    "Skrivingen feilet, eller ble lest feil tilbake ({}).|Prøv en annen USB-kabel eller kontakt, og koble til igjen. Innstillinger og historikk går ikke tapt av det.",
    "Skrivningen misslyckades, eller lästes tillbaka fel ({}).|Prova en annan USB-kabel eller port, och anslut igen. Inga inställningar eller historik går förlorade av det.",
  ],
  not_started: [
    "MicroPython does not answer yet.|Unplug the board, plug it in without holding BOOT, wait five seconds, and continue.",
    "MicroPython svarer ikke ennå.|Trekk ut kortet, sett det i uten å holde BOOT, vent fem sekunder, og fortsett.",
    "MicroPython svarar inte än.|Dra ur kortet, sätt i det utan att hålla in BOOT, vänta fem sekunder och fortsätt.",
  ],
  board_error: [
    "The board reports an error: {}|Unplug it, plug it in, and connect again. If the error says ENOSPC or 28, other files have filled its flash.",
    "Kortet melder en feil: {}|Trekk det ut, sett det i, og koble til igjen. Sier feilen ENOSPC eller 28, har andre filer fylt flashminnet.",
    "Kortet rapporterar ett fel: {}|Dra ur det, sätt i det och anslut igen. Om felet säger ENOSPC eller 28 har andra filer fyllt flashminnet.",
  ],
  not_joined: [
    "The stick did not get on {}.|Check the password, that the network is on 2.4 GHz, and that the antenna is fitted. Nothing was stored.",
    "Leseren kom ikke på {}.|Sjekk passordet, at nettverket er på 2,4 GHz, og at antennen er satt på. Ingenting ble lagret.",
    "Läsaren kom inte in på {}.|Kontrollera lösenordet, att nätverket är på 2,4 GHz och att antennen sitter på. Inget sparades.",
  ],
};
