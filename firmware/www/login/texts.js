// The login page's texts.
export const TEXTS = {
  log_in: ["Log in", "Logg inn", "Logga in"],
  log_in_again: [
    "The stick has restarted. Log in to see how it went.",
    "Leseren har startet på nytt. Logg inn for å se hvordan det gikk.",
    "Läsaren har startat om. Logga in för att se hur det gick.",
  ],
  login: [
    "Password|“hanstick flash” printed it, and prints it again if you run it without --erase. If you chose your own and forgot it, hold the stick's button for five seconds: the printed one then works again, but WiFi and the broker must be set up anew.",
    "Passord|«hanstick flash» skrev det ut, og gjør det igjen om du kjører den uten --erase. Har du glemt et du valgte selv, hold knappen på leseren i fem sekunder: da virker det utskrevne igjen, men WiFi og MQTT må settes opp på nytt.",
    "Lösenord|”hanstick flash” skrev ut det, och gör det igen om du kör det utan --erase. Valde du ett eget och har glömt det? Håll knappen på läsaren i fem sekunder: då fungerar det utskrivna igen, men WiFi och MQTT måste ställas in på nytt.",
  ],
  not_the_password: ["Wrong password.", "Feil passord.", "Fel lösenord."],
};
