// The texts of the import of history.
export const TEXTS = {
  history: [
    "Import history|Your grid company has every hour. Its file fills the stick's gaps and replaces its guesses. A measured hour is never changed.",
    "Importer historikk|Nettselskapet har hver time. Filen derfra fyller leserens hull og erstatter anslagene. En målt time blir aldri endret.",
    "Importera historik|Ditt nätbolag har varje timme. Dess fil fyller läsarens luckor och ersätter uppskattningarna. En uppmätt timme ändras aldrig.",
  ],
  where: [
    "Download hours or quarters as CSV: in Norway from Min side at elhub.no, and in Sweden from E.ON or Ellevio. A hanstick's own CSV works too.",
    "Last ned timer eller kvarter som CSV: i Norge fra Min side på elhub.no, og i Sverige fra E.ON eller Ellevio. CSV fra en hanstick virker også.",
    "Ladda ner timmar eller kvartar som CSV: i Sverige från E.ON eller Ellevio, och i Norge från elhub.no. CSV från en hanstick fungerar också.",
  ],
  choose_csv: ["Choose a file…", "Velg en fil…", "Välj en fil…"],
  in_file: ["Hours in the file", "Timer i filen", "Timmar i filen"],
  energy_drawn: ["Import", "Import", "Import"],
  energy_fed: ["Export", "Eksport", "Export"],
  to_add: ["Hours to add", "Timer som legges til", "Timmar som läggs till"],
  to_replace: ["Guesses to replace", "Anslag som erstattes", "Uppskattningar som ersätts"],
  to_keep: ["On the stick already", "Finnes alt på leseren", "Finns redan på läsaren"],
  too_old: ["Too old to keep", "For gamle til å beholdes", "För gamla för att sparas"],
  not_ended: ["Not ended yet", "Ikke over ennå", "Inte slut ännu"],
  partial_hours: [
    "Left out, since quarters are missing",
    "Utelatt, fordi kvarter mangler",
    "Utelämnade, eftersom kvartar saknas",
  ],
  agree: [
    "The file and the stick agree on {} of the {} hours that both have measured.",
    "Filen og leseren er enige om {} av de {} timene som begge har målt.",
    "Filen och läsaren är överens om {} av de {} timmar som båda har mätt.",
  ],
  none_shared: [
    "They have no measured hour in common, so check that the file is for this meter.",
    "De har ingen målt time felles, så sjekk at filen gjelder denne måleren.",
    "De har ingen uppmätt timme gemensam, så kontrollera att filen gäller denna mätare.",
  ],
  worst: ["Furthest apart", "Størst avvik", "Störst skillnad"],
  the_file: ["File", "Fil", "Fil"],
  the_stick: ["Stick", "Leser", "Läsare"],
  another_meter: [
    "This file seems to be for another meter.",
    "Denne filen ser ut til å gjelde en annen måler.",
    "Filen verkar gälla en annan mätare.",
  ],
  anyway: [
    "An import cannot be undone. Go on?",
    "En import kan ikke angres. Fortsette?",
    "En import kan inte ångras. Fortsätta?",
  ],
  import_now: ["Import these hours", "Importer disse timene", "Importera dessa timmar"],
  nothing_new: [
    "There is nothing to import.",
    "Det er ingenting å importere.",
    "Det finns inget att importera.",
  ],
  imported: [
    "Hours added: {}. Guesses replaced: {}.",
    "Timer lagt til: {}. Anslag erstattet: {}.",
    "Timmar tillagda: {}. Uppskattningar ersatta: {}.",
  ],
  too_large: [
    "The file is over 20 MB. Download a shorter period.",
    "Filen er over 20 MB. Last ned en kortere periode.",
    "Filen är större än 20 MB. Ladda ner en kortare period.",
  ],
  workbook: [
    "This is a workbook or an archive. Download or save the hours as CSV.",
    "Dette er en arbeidsbok eller et arkiv. Last ned eller lagre timene som CSV.",
    "Detta är en arbetsbok eller ett arkiv. Ladda ner eller spara timmarna som CSV.",
  ],
  home_assistant: [
    "Home Assistant's files cannot be imported. Download the hours from your grid company, which has them all.",
    "Filer fra Home Assistant kan ikke importeres. Last ned timene fra Elhub eller nettselskapet, som har alle.",
    "Filer från Home Assistant kan inte importeras. Ladda ner timmarna från ditt nätbolag, som har alla.",
  ],
  unknown_layout: [
    "The file's headings are not those of Elhub, E.ON, Ellevio or hanstick.",
    "Overskriftene i filen er ikke de fra Elhub, E.ON, Ellevio eller hanstick.",
    "Filens rubriker är inte de från Elhub, E.ON, Ellevio eller hanstick.",
  ],
  no_rows: [
    "The file holds no whole hour of import.",
    "Filen har ingen hel time med forbruk.",
    "Filen har ingen hel timme med förbrukning.",
  ],
  not_hours: [
    "The file holds days or months. Download hours or quarters.",
    "Filen har dager eller måneder. Last ned timer eller kvarter.",
    "Filen har dagar eller månader. Ladda ner timmar eller kvartar.",
  ],
  not_energy: [
    "The file holds “{}”, and not energy in kWh.",
    "Filen har «{}», og ikke energi i kWh.",
    "Filen har ”{}”, och inte energi i kWh.",
  ],
  not_time: [
    "Line {}: “{}” is no time.",
    "Linje {}: «{}» er ikke et tidspunkt.",
    "Rad {}: ”{}” är ingen tidpunkt.",
  ],
  not_amount: [
    "Line {}: “{}” is no amount of energy.",
    "Linje {}: «{}» er ingen energimengde.",
    "Rad {}: ”{}” är ingen energimängd.",
  ],
  too_many_cells: [
    "Line {} has more cells than there are headings. Use the file as it was downloaded.",
    "Linje {} har flere celler enn det er overskrifter. Bruk filen slik den ble lastet ned.",
    "Rad {} har fler celler än det finns rubriker. Använd filen som den laddades ner.",
  ],
  twice: [
    "Line {}: “{}” has come before, with another amount.",
    "Linje {}: «{}» har kommet før, med en annen mengde.",
    "Rad {}: ”{}” har kommit tidigare, med en annan mängd.",
  ],
  day_or_month: [
    "“{}” can begin with the day or with the month. Use the file as it was downloaded.",
    "«{}» kan begynne med dag eller måned. Bruk filen slik den ble lastet ned.",
    "”{}” kan börja med dag eller månad. Använd filen som den laddades ner.",
  ],
};
