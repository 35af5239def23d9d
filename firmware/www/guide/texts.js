// The guide's texts.
export const TEXTS = {
  replacing: [
    "Does this stick replace another? Its backup brings the settings and the history.",
    "Erstatter denne leseren en annen? Sikkerhetskopien har med innstillingene og historikken.",
    "Ersätter denna läsare en annan? Säkerhetskopian har med inställningarna och historiken.",
  ],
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
  last_step: [
    "Last month's step: the mean was {}.",
    "Forrige måneds trinn: snittet var {}.",
    "Förra månadens steg: snittet var {}.",
  ],
  connect: ["Connect", "Koble til", "Anslut"],
  next: ["Next", "Neste", "Nästa"],
  back: ["Back", "Tilbake", "Tillbaka"],
  skip: ["Skip", "Hopp over", "Hoppa över"],
};
