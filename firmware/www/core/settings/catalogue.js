// Each setting that has a field, in the order of the page. A test holds this to the stick's own
// description, in firmware/stick/system/settings.py. `words` are its label and hint in each language.

/** @type {Record<string, { group: string, kind: string, range?: number[], secret?: boolean, words: string[] }>} */
export const CATALOGUE = {
  wifi_ssid: {
    group: "wifi",
    kind: "text",
    range: [1, 32],
    words: [
      "Network name|Choose one, or type a hidden one.",
      "Nettverksnavn|Velg ett, eller skriv et skjult.",
      "Nätverksnamn|Välj ett, eller skriv ett dolt.",
    ],
  },
  wifi_password: {
    group: "wifi",
    kind: "exact",
    range: [8, 64],
    secret: true,
    words: [
      "WiFi password|8–64 characters, or empty for an open network.",
      "WiFi-passord|8–64 tegn, eller tomt for åpent nettverk.",
      "WiFi-lösenord|8–64 tecken, eller tomt för öppet nätverk.",
    ],
  },
  ip_address: {
    group: "wifi",
    kind: "address",
    words: [
      "Fixed IP address|Usually empty, which lets the router choose. Else one that it does not hand out.",
      "Fast IP-adresse|Vanligvis tom, så ruteren velger. Ellers en som den ikke deler ut.",
      "Fast IP-adress|Oftast tom, så att routern väljer. Annars en som den inte delar ut.",
    ],
  },
  ip_gateway: {
    group: "wifi",
    kind: "address",
    words: [
      "Router's address|For a fixed address. Such as 192.168.1.1.",
      "Ruterens adresse|Ved fast adresse. F.eks. 192.168.1.1.",
      "Routerns adress|Vid fast adress. T.ex. 192.168.1.1.",
    ],
  },
  ip_netmask: {
    group: "wifi",
    kind: "netmask",
    range: [8, 30],
    words: [
      "Netmask|Usually 255.255.255.0.",
      "Nettverksmaske|Vanligvis 255.255.255.0.",
      "Nätmask|Oftast 255.255.255.0.",
    ],
  },
  ip_dns: {
    group: "wifi",
    kind: "address",
    words: [
      "DNS server|Empty means the router.",
      "DNS-server|Tom betyr ruteren.",
      "DNS-server|Tom betyder routern.",
    ],
  },
  mqtt_host: {
    group: "broker",
    kind: "host",
    range: [0, 100],
    words: [
      "MQTT broker|A name, an IP address or mqtt://host:1883.",
      "MQTT-megler|Navn, IP-adresse eller mqtt://host:1883.",
      "MQTT-server|Namn, IP-adress eller mqtt://host:1883.",
    ],
  },
  mqtt_port: {
    group: "broker",
    kind: "whole",
    range: [1, 65535],
    words: ["Port|1–65535", "Port|1–65535", "Port|1–65535"],
  },
  mqtt_user: {
    group: "broker",
    kind: "text",
    range: [0, 64],
    words: [
      "MQTT user|If the broker needs a login.",
      "MQTT-bruker|Hvis megleren krever innlogging.",
      "MQTT-användare|Om servern kräver inloggning.",
    ],
  },
  mqtt_password: {
    group: "broker",
    kind: "exact",
    range: [0, 128],
    secret: true,
    words: ["MQTT password", "MQTT-passord", "MQTT-lösenord"],
  },
  mqtt_tls: {
    group: "broker",
    kind: "flag",
    words: ["Use TLS", "Bruk TLS", "Använd TLS"],
  },
  mqtt_ca: {
    group: "broker",
    kind: "certificate",
    range: [0, 4096],
    words: [
      "CA certificate|Needed for TLS. PEM, at most 4 kB.",
      "CA-sertifikat|Kreves for TLS. PEM, høyst 4 kB.",
      "CA-certifikat|Krävs för TLS. PEM, högst 4 kB.",
    ],
  },
  mqtt_prefix: {
    group: "publishing",
    kind: "topic",
    range: [1, 64],
    words: [
      "Topic prefix|Without + and #.",
      "Emneprefiks|Uten + og #.",
      "Ämnesprefix|Utan + och #.",
    ],
  },
  mqtt_id: {
    group: "publishing",
    kind: "name",
    range: [0, 32],
    words: [
      "Device id|Usually empty. The id of a stick that this one replaces keeps its topics and entities.",
      "Enhets-ID|Vanligvis tom. ID-en til en leser som denne erstatter, beholder emnene og entitetene.",
      "Enhets-id|Oftast tomt. Id för en läsare som denna ersätter behåller dess ämnen och entiteter.",
    ],
  },
  discovery_prefix: {
    group: "publishing",
    kind: "topic",
    range: [1, 64],
    words: [
      "Home Assistant prefix|Without + and #.",
      "Home Assistant-prefiks|Uten + og #.",
      "Home Assistant-prefix|Utan + och #.",
    ],
  },
  publish_every: {
    group: "publishing",
    kind: "seconds",
    range: [0, 3600],
    words: [
      "Seconds between readings|0 sends each one. 10 keeps Home Assistant's database small.",
      "Sekunder mellom målinger|0 sender alle. 10 holder databasen i Home Assistant liten.",
      "Sekunder mellan mätvärden|0 skickar alla. 10 håller databasen i Home Assistant liten.",
    ],
  },
  discovery: {
    group: "publishing",
    kind: "flag",
    words: ["Show in Home Assistant", "Vis i Home Assistant", "Visa i Home Assistant"],
  },
  fuse: {
    group: "meter",
    kind: "fuse",
    range: [6, 10000],
    words: [
      "Main fuse|In amperes, such as 25 or 3x25. It is printed on the fuse.",
      "Hovedsikring|I ampere, f.eks. 40 eller 3x40. Det står på sikringen.",
      "Huvudsäkring|I ampere, t.ex. 20 eller 3x20. Det står på elräkningen.",
    ],
  },
  connection: {
    group: "meter",
    kind: "connection",
    words: [
      "Connection|It limits the headroom.",
      "Tilkobling|Den begrenser ledig effekt.",
      "Anslutning|Den begränsar utrymmet.",
    ],
  },
  line: {
    group: "meter",
    kind: "line",
    words: ["Line setting", "Linjeinnstilling", "Linjeinställning"],
  },
  ratio: {
    group: "meter",
    kind: "ratio",
    range: [1, 10000],
    words: [
      "Current transformer ratio|1 without one; else such as 40 or 200/5.",
      "Trafofaktor|1 uten strømtrafo; ellers f.eks. 40 eller 200/5.",
      "Trafofaktor|1 utan strömtrafo; annars t.ex. 40 eller 200/5.",
    ],
  },
  key: {
    group: "meter",
    kind: "key",
    range: [32, 32],
    secret: true,
    words: [
      "Key|32 hex digits from the grid company.",
      "Nøkkel|32 hex-tegn fra nettselskapet.",
      "Nyckel|32 hex-tecken från nätbolaget.",
    ],
  },
  auth_key: {
    group: "meter",
    kind: "key",
    range: [32, 32],
    secret: true,
    words: [
      "Authentication key|32 hex digits from the grid company.",
      "Autentiseringsnøkkel|32 hex-tegn fra nettselskapet.",
      "Autentiseringsnyckel|32 hex-tecken från nätbolaget.",
    ],
  },
  energy_scale: {
    group: "meter",
    kind: "scale",
    range: [-3, 3],
    words: [
      "Energy scale|Power of ten, if the meter states none.",
      "Energiskala|Tierpotens, hvis måleren ikke oppgir den.",
      "Energiskala|Tiopotens, om mätaren inte anger den.",
    ],
  },
  power_scale: {
    group: "meter",
    kind: "scale",
    range: [-3, 3],
    words: ["Power scale", "Effektskala", "Effektskala"],
  },
  current_scale: {
    group: "meter",
    kind: "scale",
    range: [-3, 3],
    words: ["Current scale", "Strømskala", "Strömskala"],
  },
  voltage_scale: {
    group: "meter",
    kind: "scale",
    range: [-3, 3],
    words: ["Voltage scale", "Spenningsskala", "Spänningsskala"],
  },
  list_codes: {
    group: "meter",
    kind: "codes",
    range: [0, 600],
    words: [
      "List codes|For a list that Diagnosis calls unknown, such as -,1.7.0,32.7.0:-1. Put ; between lists.",
      "Listekoder|For en liste som Feilsøking kaller ukjent, f.eks. -,1.7.0,32.7.0:-1. Sett ; mellom lister.",
      "Listkoder|För en lista som Felsökning kallar okänd, t.ex. -,1.7.0,32.7.0:-1. Sätt ; mellan listor.",
    ],
  },
  country: {
    group: "tariff",
    kind: "country",
    range: [0, 2],
    words: ["Country", "Land", "Land"],
  },
  grid_company: {
    group: "tariff",
    kind: "text",
    range: [0, 32],
    words: [
      "Grid company or tariff|It is on the grid bill. Check its steps there.",
      "Nettselskap eller tariff|Det står på nettleiefakturaen. Sjekk trinnene der.",
      "Nätbolag eller tariff|Se nätfakturan. Många nätbolag har ingen effekttariff.",
    ],
  },
  tariff_enabled: {
    group: "tariff",
    kind: "flag",
    words: [
      "The grid company bills by peaks",
      "Nettselskapet fakturerer etter topper",
      "Nätbolaget tar betalt för toppar",
    ],
  },
  tariff_target: {
    group: "tariff",
    kind: "target",
    range: [100, 1000000],
    words: [
      "Target, kW|The month's mean that you want to stay under. It may be empty.",
      "Mål, kW|Månedssnittet du vil holde deg under. Kan stå tomt.",
      "Mål, kW|Månadssnittet du vill hålla dig under. Får vara tomt.",
    ],
  },
  tariff_steps: {
    group: "rule",
    kind: "steps",
    range: [100, 1000000],
    words: [
      "Steps|Rising, in kW, such as 2; 5; 7.5.",
      "Trinn|Stigende, i kW, f.eks. 2; 5; 7,5.",
      "Steg|Stigande, i kW, t.ex. 2; 5; 7,5.",
    ],
  },
  tariff_peaks: {
    group: "rule",
    kind: "whole",
    range: [1, 10],
    words: ["Number of peaks|1–10", "Antall topper|1–10", "Antal toppar|1–10"],
  },
  tariff_one_per_day: {
    group: "rule",
    kind: "flag",
    words: ["At most one peak a day", "Høyst én topp per dag", "Högst en topp per dag"],
  },
  tariff_months: {
    group: "rule",
    kind: "some",
    range: [1, 12],
    words: ["Months|At least one.", "Måneder|Minst én.", "Månader|Minst en."],
  },
  tariff_weekdays: {
    group: "rule",
    kind: "some",
    range: [1, 7],
    words: ["Days|At least one.", "Dager|Minst én.", "Dagar|Minst en."],
  },
  tariff_hours: {
    group: "rule",
    kind: "hours",
    range: [0, 24],
    words: [
      "Hours|From and to, such as 7-19.",
      "Timer|Fra og til, f.eks. 7-19.",
      "Timmar|Från och till, t.ex. 7-19.",
    ],
  },
  tariff_holidays: {
    group: "rule",
    kind: "holidays",
    range: [-60, 60],
    words: [
      "Holidays|Such as 24.12, Easter-2, Easter+1.",
      "Helligdager|F.eks. 24.12, påske-2, påske+1.",
      "Helgdagar|T.ex. 24.12, påsk-2, påsk+1, midsommarafton.",
    ],
  },
  tariff_night_hours: {
    group: "rule",
    kind: "hours",
    range: [0, 24],
    words: [
      "Night|From and to, such as 22-6.",
      "Natt|Fra og til, f.eks. 22-6.",
      "Natt|Från och till, t.ex. 22-6.",
    ],
  },
  tariff_night_weight: {
    group: "rule",
    kind: "percent",
    range: [0, 100],
    words: [
      "Share at night|How much night hours count, 0–100 %.",
      "Andel om natten|Hvor mye nattimer teller, 0–100 %.",
      "Andel nattetid|Hur mycket nattimmar räknas, 0–100 %.",
    ],
  },
  read_token: {
    group: "software",
    kind: "token",
    range: [16, 64],
    secret: true,
    words: [
      "Read token|With it, scripts and Prometheus can read the values, and nothing else.",
      "Lesetoken|Med det kan skript og Prometheus lese verdiene, og ikke noe annet.",
      "Lästoken|Med den kan skript och Prometheus läsa värdena, och inget annat.",
    ],
  },
  stream_port: {
    group: "software",
    kind: "port",
    range: [0, 65535],
    words: [
      "Telegram port|Such as 2001, for Home Assistant's DSMR integration. 0 is off. It has no password: anyone on your network could see when you are home.",
      "Telegramport|F.eks. 2001, for DSMR-integrasjonen i Home Assistant. 0 er av. Den har ikke passord: alle på nettverket kan se når du er hjemme.",
      "Telegramport|T.ex. 2001, för DSMR-integrationen i Home Assistant. 0 är av. Den har inget lösenord: alla på nätverket kan se när du är hemma.",
    ],
  },
  hostname: {
    group: "stick",
    kind: "name",
    range: [1, 32],
    words: [
      "Name|a–z, 0–9 and -. Needs a restart.",
      "Navn|a–z, 0–9 og -. Krever omstart.",
      "Namn|a–z, 0–9 och -. Kräver omstart.",
    ],
  },
  time_zone: {
    group: "stick",
    kind: "zone",
    words: ["Time zone", "Tidssone", "Tidszon"],
  },
  ntp_host: {
    group: "stick",
    kind: "host",
    range: [1, 100],
    words: [
      "Time server|A name or an IP address.",
      "Tidsserver|Navn eller IP-adresse.",
      "Tidsserver|Namn eller IP-adress.",
    ],
  },
  password: {
    group: "stick",
    kind: "password",
    range: [8, 64],
    secret: true,
    words: [
      "New portal password|8–64 characters.",
      "Nytt portalpassord|8–64 tegn.",
      "Nytt portallösenord|8–64 tecken.",
    ],
  },
};
