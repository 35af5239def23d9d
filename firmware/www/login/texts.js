// The login page's texts.
export const TEXTS = {
  log_in: ["Log in", "Logg inn", "Logga in"],
  log_in_again: [
    "The stick has restarted. Log in to see how it went.",
    "Leseren har startet på nytt. Logg inn for å se hvordan det gikk.",
    "Läsaren har startat om. Logga in för att se hur det gick.",
  ],
  login: [
    "Password|The installer showed it, and shows it again after an update. If you chose your own and forgot it, hold the stick's button for five seconds: the first one then works again, but WiFi and the broker must be set up anew.",
    "Passord|Installasjonssiden viste det, og viser det igjen etter en oppdatering. Har du glemt et du valgte selv, hold knappen på leseren i fem sekunder: da virker det første igjen, men WiFi og MQTT må settes opp på nytt.",
    "Lösenord|Installationssidan visade det, och visar det igen efter en uppdatering. Valde du ett eget och har glömt det? Håll knappen på läsaren i fem sekunder: då fungerar det första igen, men WiFi och MQTT måste ställas in på nytt.",
  ],
  not_the_password: ["Wrong password.", "Feil passord.", "Fel lösenord."],
};
