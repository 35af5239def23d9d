// The settings page's texts.
export const TEXTS = {
  tariff_section: [
    "Capacity tariff|The grid company bills the mean of the month's highest hours. Choose which hours count.",
    "Kapasitetsledd|Nettselskapet fakturerer snittet av månedens høyeste timer. Velg hvilke timer som teller.",
    "Effekttariff|Nätbolaget fakturerar snittet av månadens högsta timmar. Välj vilka timmar som räknas.",
  ],
  other_software: ["Other software", "Annen programvare", "Andra program"],
  unsaved: ["Not saved yet.", "Ikke lagret ennå.", "Inte sparat ännu."],
  discard_changes: ["Undo", "Angre", "Ångra"],
  on_network: ["The stick is on {} as {}.", "Leseren er på {} som {}.", "Läsaren är på {} som {}."],
  moves: [
    "If it fails, the stick is back here within a minute. If it works, go on at",
    "Hvis det feiler, er leseren tilbake her innen ett minutt. Hvis det virker, fortsett på",
    "Om det misslyckas är läsaren tillbaka här inom en minut. Om det fungerar, fortsätt på",
  ],
  target_too_low: [
    "This month's peaks are already too high for the target. Until next month, headroom keeps the lowest step that it can.",
    "Månedens topper er allerede for høye for målet. Fram til neste måned holdes det laveste trinnet som er mulig.",
    "Månadens toppar är redan för höga för målet. Till nästa månad hålls det lägsta steg som går.",
  ],
  name_waits: [
    "The new name holds after a restart.",
    "Det nye navnet gjelder etter en omstart.",
    "Det nya namnet gäller efter en omstart.",
  ],
  make_token: ["Make a new token", "Lag nytt token", "Skapa ny token"],
  copy: ["Copy", "Kopier", "Kopiera"],
  revoke: ["Revoke", "Trekk tilbake", "Återkalla"],
  token_ends: [
    "The present token will stop working.",
    "Tokenet som gjelder nå, slutter å virke.",
    "Nuvarande token slutar fungera.",
  ],
  token_made: [
    "Copy it now. It is not shown again.",
    "Kopier det nå. Det vises ikke igjen.",
    "Kopiera den nu. Den visas inte igen.",
  ],
  token_copied: ["Copied.", "Kopiert.", "Kopierad."],
  token_not_copied: [
    "This browser does not allow that. Copy the marked text.",
    "Nettleseren tillater ikke det. Kopier den markerte teksten.",
    "Webbläsaren tillåter inte det. Kopiera den markerade texten.",
  ],
  token_revoked: ["The token is revoked.", "Tokenet er trukket tilbake.", "Token är återkallad."],
  token_returns: [
    "Use the backup's read token too? It may be one that you have revoked, and any other will stop working. Cancel restores everything else.",
    "Bruke lesetokenet fra sikkerhetskopien også? Det kan være et du har trukket tilbake, og andre slutter å virke. Avbryt leser inn alt annet.",
    "Använda säkerhetskopians lästoken också? Det kan vara en som du har återkallat, och andra slutar fungera. Avbryt läser in allt annat.",
  ],
  backup: ["Backup", "Sikkerhetskopi", "Säkerhetskopia"],
  backup_help: [
    "A backup holds the settings, but not the history or the portal's password.",
    "En sikkerhetskopi inneholder innstillingene, men ikke historikken eller portalens passord.",
    "En säkerhetskopia innehåller inställningarna, men inte historiken eller portalens lösenord.",
  ],
  with_secrets: [
    "Download with passwords and keys",
    "Last ned med passord og nøkler",
    "Ladda ner med lösenord och nycklar",
  ],
  history_csv: [
    "Download the history as CSV",
    "Last ned historikken som CSV",
    "Ladda ner historiken som CSV",
  ],
  restore: ["Restore a backup…", "Les inn sikkerhetskopi…", "Läs in säkerhetskopia…"],
  restored: [
    "The backup is restored.",
    "Sikkerhetskopien er lest inn.",
    "Säkerhetskopian är inläst.",
  ],
  secrets_kept: [
    "It has no passwords or keys, so the stick keeps those that it had.",
    "Den har ingen passord eller nøkler, så leseren beholder dem den hadde.",
    "Den har inga lösenord eller nycklar, så läsaren behåller dem den hade.",
  ],
  type_password: [
    "To move to {}, type its WiFi password and save.",
    "For å bytte til {}, skriv WiFi-passordet og lagre.",
    "För att byta till {}, skriv WiFi-lösenordet och spara.",
  ],
  wifi_is_tried: [
    "The backup's WiFi is kept only if it works.",
    "WiFi fra sikkerhetskopien beholdes bare hvis det virker.",
    "Säkerhetskopians WiFi behålls bara om det fungerar.",
  ],
  not_backup: [
    "This file is not a hanstick backup. Choose one that was downloaded here.",
    "Denne filen er ikke en sikkerhetskopi fra hanstick. Velg en som er lastet ned her.",
    "Filen är ingen säkerhetskopia från hanstick. Välj en som har laddats ner här.",
  ],
  backup_damaged: [
    "The backup is cut short or damaged. Nothing was changed.",
    "Sikkerhetskopien er avkuttet eller skadet. Ingenting ble endret.",
    "Säkerhetskopian är avklippt eller skadad. Inget ändrades.",
  ],
  backup_value: [
    "Nothing was changed. “{}” cannot be used here: {}. {}",
    "Ingenting ble endret. «{}» kan ikke brukes her: {}. {}",
    "Inget ändrades. ”{}” kan inte användas här: {}. {}",
  ],
  update: ["Update from file…", "Oppdater fra fil…", "Uppdatera från fil…"],
  update_help: [
    "“hanstick build” makes the file. Settings and history are kept.",
    "«hanstick build» lager filen. Innstillinger og historikk beholdes.",
    "”hanstick build” skapar filen. Inställningar och historik behålls.",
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
  still_on_trial: [
    "The last update is still on trial. Send this one when that has been kept, in a few minutes.",
    "Forrige oppdatering er fortsatt på prøve. Send denne når den er beholdt, om få minutter.",
    "Förra uppdateringen är fortfarande på prov. Skicka den här när den har behållits, om några minuter.",
  ],
  update_under_way: [
    "Another update is under way or on trial. Try again in a few minutes.",
    "En annen oppdatering pågår eller er på prøve. Prøv igjen om få minutter.",
    "En annan uppdatering pågår eller är på prov. Försök igen om några minuter.",
  ],
  runs: ["Version {} runs.", "Versjon {} kjører.", "Version {} körs."],
  runs_on_trial: [
    "Version {} now runs, on trial. It is kept in a few minutes if it works.",
    "Versjon {} kjører nå, på prøve. Den beholdes om få minutter hvis den virker.",
    "Version {} körs nu, på prov. Den behålls om några minuter om den fungerar.",
  ],
  was_kept: [
    "Version {} now runs, and was kept.",
    "Versjon {} kjører nå, og ble beholdt.",
    "Version {} körs nu, och behölls.",
  ],
  runs_instead: [
    "Version {} runs, and not {}, which was sent.",
    "Versjon {} kjører, og ikke {}, som ble sendt.",
    "Version {} körs, och inte {}, som skickades.",
  ],
  reboot: ["Restart", "Start på nytt", "Starta om"],
  restarted: [
    "The stick has restarted.",
    "Leseren har startet på nytt.",
    "Läsaren har startat om.",
  ],
  log_out: ["Log out", "Logg ut", "Logga ut"],
};
