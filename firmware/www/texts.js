// The texts of the header and the notices.
export const TEXTS = {
  language: ["Language", "Språk", "Språk"],
  unguided: [
    "Choose your country, grid company and main fuse.",
    "Velg land, nettselskap og hovedsikring.",
    "Välj land, nätbolag och huvudsäkring.",
  ],
  off_network: [
    "The stick is not on your WiFi. Choose a network.",
    "Leseren er ikke på WiFi. Velg et nettverk.",
    "Läsaren är inte på WiFi. Välj ett nätverk.",
  ],
  trouble: [
    "Something is wrong: see Diagnosis.",
    "Noe er galt: se Feilsøking.",
    "Något är fel: se Felsökning.",
  ],
  uploading: ["The update is being sent…", "Oppdateringen sendes…", "Uppdateringen skickas…"],
  update_on_trial: [
    "The update is on trial, and is undone if it fails.",
    "Oppdateringen prøves, og angres hvis den feiler.",
    "Uppdateringen provas, och ångras om den misslyckas.",
  ],
  scale_high: [
    "The counters are ten times too high. Lower the energy scale in the settings.",
    "Målerstanden er ti ganger for høy. Senk energiskalaen i innstillingene.",
    "Mätarställningen är tio gånger för hög. Sänk energiskalan i inställningarna.",
  ],
  scale_low: [
    "The counters are ten times too low. Raise the energy scale in the settings.",
    "Målerstanden er ti ganger for lav. Øk energiskalaen i innstillingene.",
    "Mätarställningen är tio gånger för låg. Öka energiskalan i inställningarna.",
  ],
  power_excess: [
    "The power is more than the currents can carry. The counters usually settle it within two hours. If not, compare with the meter's display, and set the power scale or the current scale.",
    "Effekten er større enn strømmen kan gi. Målerstanden avgjør det vanligvis innen to timer. Hvis ikke, sammenlign med displayet på måleren, og sett effektskala eller strømskala.",
    "Effekten är större än strömmen kan ge. Mätarställningen avgör det oftast inom två timmar. Annars, jämför med mätarens display och ställ in effektskala eller strömskala.",
  ],
  implausible: [
    "The meter gives values that no mains connection has. Check this setting: {}.",
    "Måleren gir verdier som ingen strømtilkobling har. Sjekk denne innstillingen: {}.",
    "Mätaren ger värden som ingen elanslutning har. Kontrollera den här inställningen: {}.",
  ],
  check_ratio: ["Current transformer ratio", "Trafofaktor", "Trafofaktor"],
  check_current_scale: ["Current scale", "Strømskala", "Strömskala"],
  check_voltage_scale: ["Voltage scale", "Spenningsskala", "Spänningsskala"],
  check_meter: ["Meter", "Måler", "Mätare"],
};
