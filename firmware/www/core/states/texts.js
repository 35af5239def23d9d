// The stick's parts, and each state that they can be in, with advice as its hint.
export const TEXTS = {
  meter: [
    "Meter|Most meters need no change here.",
    "Måler|De fleste målere trenger ingen endring her.",
    "Mätare|De flesta mätare behöver ingen ändring här.",
  ],
  wifi: [
    "WiFi|A new network is tried first, and kept only if it works. The stick may get a new address there.",
    "WiFi|Et nytt nettverk prøves først, og beholdes bare hvis det virker. Leseren kan få ny adresse der.",
    "WiFi|Ett nytt nätverk provas först, och behålls bara om det fungerar. Läsaren kan få en ny adress där.",
  ],
  broker: [
    "MQTT broker|Where the readings are sent. An empty address turns MQTT off.",
    "MQTT-megler|Hit sendes målingene. Tom adresse slår av MQTT.",
    "MQTT-server|Hit skickas mätvärdena. Tom adress stänger av MQTT.",
  ],
  stream: ["Telegram port", "Telegramport", "Telegramport"],
  device: ["Stick", "Leser", "Läsare"],
  line_fixed: [
    "Set the line setting to automatic.",
    "Sett linjeinnstillingen til automatisk.",
    "Sätt linjeinställningen till automatisk.",
  ],
  ok: ["Readings are coming in", "Målinger kommer inn", "Mätvärden kommer in"],
  waiting: [
    "Waiting for data|This can take a minute.",
    "Venter på data|Dette kan ta et minutt.",
    "Väntar på data|Detta kan ta en minut.",
  ],
  silent: [
    "The port is silent|The grid company has to enable the HAN or P1 port: ask them, often on their web site. If it is enabled, check the cable.",
    "Porten er stille|Nettselskapet må åpne HAN- eller P1-porten: spør dem, ofte på nettsiden deres. Hvis den er åpnet, sjekk kabelen.",
    "Porten är tyst|Nätbolaget måste öppna HAN- eller P1-porten: fråga dem, ofta på deras webbplats. Om den är öppnad, kontrollera kabeln.",
  ],
  noise: [
    "Only noise|Bytes arrive, but no messages. Check the wiring. If the raw data is all zeros, ask the grid company to reset the port.",
    "Bare støy|Det kommer data, men ingen meldinger. Sjekk koblingen. Er rådataene bare nuller, be nettselskapet starte porten på nytt.",
    "Bara brus|Det kommer data, men inga meddelanden. Kontrollera kopplingen. Är rådata bara nollor, be nätbolaget starta om porten.",
  ],
  bad_checksums: [
    "Damaged messages|Try a shorter cable or another power supply.",
    "Skadde meldinger|Prøv en kortere kabel eller en annen strømforsyning.",
    "Skadade meddelanden|Prova en kortare kabel eller en annan strömförsörjning.",
  ],
  no_key: [
    "The key is missing|Ask the grid company, and enter it in the settings.",
    "Nøkkel mangler|Spør nettselskapet, og skriv den i innstillingene.",
    "Nyckel saknas|Fråga nätbolaget, och skriv den i inställningarna.",
  ],
  wrong_key: [
    "Wrong key|Check with the grid company.",
    "Feil nøkkel|Sjekk med nettselskapet.",
    "Fel nyckel|Kontrollera med nätbolaget.",
  ],
  no_auth_key: [
    "The authentication key is missing|Ask the grid company, and enter it in the settings.",
    "Autentiseringsnøkkel mangler|Spør nettselskapet, og skriv den i innstillingene.",
    "Autentiseringsnyckel saknas|Fråga nätbolaget, och skriv den i inställningarna.",
  ],
  wrong_auth_key: [
    "Wrong authentication key|Check with the grid company.",
    "Feil autentiseringsnøkkel|Sjekk med nettselskapet.",
    "Fel autentiseringsnyckel|Kontrollera med nätbolaget.",
  ],
  unknown_list: [
    "Unknown messages|The stick does not know this meter. Name the values that Diagnosis shows, or report the raw data to the project.",
    "Ukjente meldinger|Leseren kjenner ikke denne måleren. Navngi verdiene som Feilsøking viser, eller send rådata til prosjektet.",
    "Okända meddelanden|Läsaren känner inte till denna mätare. Namnge värdena som Felsökning visar, eller skicka rådata till projektet.",
  ],
  incomplete: [
    "Incomplete messages|Parts are missing. Try a shorter cable.",
    "Ufullstendige meldinger|Deler mangler. Prøv en kortere kabel.",
    "Ofullständiga meddelanden|Delar saknas. Prova en kortare kabel.",
  ],
  too_deep: [
    "Nested too deeply|Download the raw data and report it to the project.",
    "For dypt nøstet|Last ned rådata og meld fra til prosjektet.",
    "För djupt nästlat|Ladda ner rådata och rapportera till projektet.",
  ],
  malformed: [
    "Unreadable messages|Download the raw data and report it to the project.",
    "Uleselige meldinger|Last ned rådata og meld fra til prosjektet.",
    "Oläsliga meddelanden|Ladda ner rådata och rapportera till projektet.",
  ],
  off: ["Not set up", "Ikke satt opp", "Inte konfigurerad"],
  trying: ["Connecting…", "Kobler til…", "Ansluter…"],
  connecting: ["Connecting…", "Kobler til…", "Ansluter…"],
  connected: ["Connected", "Tilkoblet", "Ansluten"],
  wrong_password: [
    "Wrong password|Type it again, or move the router closer.",
    "Feil passord|Skriv det igjen, eller flytt ruteren nærmere.",
    "Fel lösenord|Skriv det igen, eller flytta routern närmare.",
  ],
  not_found: [
    "Network not found|Check the name, and that it is on 2.4 GHz.",
    "Fant ikke nettverket|Sjekk navnet, og at det er på 2,4 GHz.",
    "Hittar inte nätverket|Kontrollera namnet, och att det är på 2,4 GHz.",
  ],
  no_address: [
    "No IP address|Check the router's DHCP.",
    "Ingen IP-adresse|Sjekk ruterens DHCP.",
    "Ingen IP-adress|Kontrollera routerns DHCP.",
  ],
  radio_error: [
    "Radio error|Restart the stick.",
    "Radiofeil|Start leseren på nytt.",
    "Radiofel|Starta om läsaren.",
  ],
  lost: [
    "Connection lost|Move the router closer.",
    "Mistet forbindelsen|Flytt ruteren nærmere.",
    "Tappade anslutningen|Flytta routern närmare.",
  ],
  no_wifi: ["Waiting for WiFi", "Venter på WiFi", "Väntar på WiFi"],
  dns: [
    "Name not found|Check the name, or use the IP address.",
    "Fant ikke navnet|Sjekk navnet, eller bruk IP-adressen.",
    "Hittar inte namnet|Kontrollera namnet, eller använd IP-adressen.",
  ],
  unreachable: [
    "Unreachable|Check the address and port, and that it is running.",
    "Ingen kontakt|Sjekk adresse og port, og at den kjører.",
    "Ingen kontakt|Kontrollera adress och port, och att den körs.",
  ],
  no_answer: [
    "No answer|Check the port and TLS.",
    "Svarer ikke|Sjekk port og TLS.",
    "Svarar inte|Kontrollera port och TLS.",
  ],
  not_mqtt: [
    "The answer is not MQTT|Check the port and TLS.",
    "Svaret er ikke MQTT|Sjekk port og TLS.",
    "Svaret är inte MQTT|Kontrollera port och TLS.",
  ],
  login_refused: [
    "Login refused|Check the user and password.",
    "Innlogging avvist|Sjekk bruker og passord.",
    "Inloggning nekad|Kontrollera användare och lösenord.",
  ],
  rejected: [
    "Rejected|Check the broker's log.",
    "Avvist|Sjekk meglerens logg.",
    "Nekad|Kontrollera serverns logg.",
  ],
  packet_too_large: [
    "Connected, but discovery is too large|Raise the broker's packet limit to 64 kB.",
    "Tilkoblet, men discovery er for stor|Øk meglerens pakkegrense til 64 kB.",
    "Ansluten, men discovery är för stort|Höj serverns paketgräns till 64 kB.",
  ],
  no_retain: [
    "Connected, but retain is refused|Readings arrive. Allow retained messages.",
    "Tilkoblet, men retain avvises|Målingene kommer fram. Tillat retain.",
    "Ansluten, men retain nekas|Mätvärdena kommer fram. Tillåt retain.",
  ],
  no_qos_1: [
    "Connected, but QoS 1 is refused|Readings arrive. Allow QoS 1.",
    "Tilkoblet, men QoS 1 avvises|Målingene kommer fram. Tillat QoS 1.",
    "Ansluten, men QoS 1 nekas|Mätvärdena kommer fram. Tillåt QoS 1.",
  ],
  no_retain_or_qos_1: [
    "Connected, but retain and QoS 1 are refused|Readings arrive. Allow both.",
    "Tilkoblet, men retain og QoS 1 avvises|Målingene kommer fram. Tillat begge.",
    "Ansluten, men retain och QoS 1 nekas|Mätvärdena kommer fram. Tillåt båda.",
  ],
  connection_lost: [
    "Connection lost|Check the broker's log.",
    "Mistet forbindelsen|Sjekk meglerens logg.",
    "Tappade anslutningen|Kontrollera serverns logg.",
  ],
  out_of_memory: [
    "Out of memory|If it lasts a minute, the stick restarts by itself.",
    "Fullt minne|Varer det ett minutt, starter leseren på nytt av seg selv.",
    "Fullt minne|Om det varar en minut startar läsaren om av sig själv.",
  ],
  tls_failed: [
    "TLS failed|Check the port and TLS.",
    "TLS feilet|Sjekk port og TLS.",
    "TLS misslyckades|Kontrollera port och TLS.",
  ],
  tls_clock: [
    "The certificate is not valid yet|Check the time server.",
    "Sertifikatet er ikke gyldig ennå|Sjekk tidsserveren.",
    "Certifikatet är inte giltigt ännu|Kontrollera tidsservern.",
  ],
  tls_expired: [
    "The certificate has expired|Renew it.",
    "Sertifikatet er utløpt|Forny det.",
    "Certifikatet har gått ut|Förnya det.",
  ],
  tls_wrong_ca: [
    "Wrong CA certificate|Use the one that signed the broker's.",
    "Feil CA-sertifikat|Bruk det som signerte meglerens.",
    "Fel CA-certifikat|Använd det som signerade serverns.",
  ],
  tls_wrong_name: [
    "Wrong name|Use the name in the certificate.",
    "Feil navn|Bruk navnet i sertifikatet.",
    "Fel namn|Använd namnet i certifikatet.",
  ],
  tls_no_room: [
    "This board has too little memory for TLS|Nothing reaches the broker until TLS is turned off. An ESP32-C3, or a board with PSRAM, has room.",
    "Dette kortet har for lite minne til TLS|Ingenting når MQTT-megleren før TLS slås av. En ESP32-C3 eller et kort med PSRAM har plass.",
    "Det här kortet har för lite minne för TLS|Inget når MQTT-servern förrän TLS stängs av. En ESP32-C3 eller ett kort med PSRAM har plats.",
  ],
  address_taken: [
    "The address is taken|Another device answers on it. Choose another.",
    "Adressen er opptatt|En annen enhet svarer på den. Velg en annen.",
    "Adressen är upptagen|En annan enhet svarar på den. Välj en annan.",
  ],
  no_gateway: [
    "The router does not answer|Check the fixed IP address and the router's.",
    "Ruteren svarer ikke|Sjekk den faste IP-adressen og ruterens.",
    "Routern svarar inte|Kontrollera den fasta IP-adressen och routerns.",
  ],
  no_dns: [
    "The DNS server does not answer|Check it, or leave it empty.",
    "DNS-serveren svarer ikke|Sjekk den, eller la feltet stå tomt.",
    "DNS-servern svarar inte|Kontrollera den, eller lämna fältet tomt.",
  ],
  listening: ["Open", "Åpen", "Öppen"],
  cannot_listen: [
    "The port could not be opened|Choose another in the settings.",
    "Porten kunne ikke åpnes|Velg en annen i innstillingene.",
    "Porten kunde inte öppnas|Välj en annan i inställningarna.",
  ],
};
