// The types that all folders share. What the stick answers is described in docs/http.md. Any field
// of a reply may be absent, and `api` leaves out those that are null.

/** What a page is drawn from. Anything falsy draws nothing, but holds its place. */
type Content = Tree | string | number | boolean | null | undefined | Content[];
type Tree = { name: string; properties: Properties; children: (Tree | string)[] };
type Properties = { [handler: `on${string}`]: unknown; [name: string]: unknown };
/** Content that is made when it is drawn, and so follows the language and the stick. */
type Words = () => Content;
type Page = { draw(): Content; open?(part: string): void };
/** Tells how far some long work has come, from 0 to 1. It throws if the work is no longer wanted. */
type Progress = (share: number) => void;

type Amounts = Partial<Record<string, number>>;
type Values = Record<string, unknown>;

type Peaks = Partial<{
  month: string;
  mean: number;
  step: number;
  step_from: number;
  step_to: number;
  missing_hours: number;
  discarded: string[];
  [peak: `peak_${string}`]: unknown;
}>;

type Outlook = Peaks &
  Partial<{
    counts: boolean;
    target: number;
    used: number;
    estimated: boolean;
    forecast: number;
    headroom: number;
    headroom_limit: number;
    connection: string;
  }>;

type Health = Values &
  Partial<{
    meter: string;
    line: string;
    clock: string;
    signal: number;
    uptime: number;
    reset_cause: string;
    version: string;
    scale_error: number;
    power_excess: number;
    implausible: string;
  }>;

type Status = Partial<{
  id: string;
  board: string;
  tls_fits: boolean;
  time: string;
  meter_id: string;
  meter_type: string;
  quantities: Partial<Record<string, string>>;
  counted: string;
  received: number;
  unknown_lists: (number | string | undefined)[][];
  wifi: string;
  ssid: string;
  address: string;
  wifi_trial: string;
  access_point: boolean;
  broker: string;
  stream: string;
  update_on_trial: boolean;
  rolled_back: string;
  health: Health;
  tariff: Outlook;
  energy: Amounts;
}>;

/** With types for those that a page reads for more than to show them in a form. */
type Settings = Values &
  Partial<{
    wifi_ssid: string;
    mqtt_host: string;
    mqtt_port: number;
    mqtt_id: string;
    mqtt_tls: boolean;
    hostname: string;
    fuse: number;
    line: string;
    time_zone: string;
    country: string;
    grid_company: string;
    price_plan: string;
    tariff_enabled: boolean;
    tariff_target: number;
    tariff_steps: number[];
    secrets_set: string[];
    tariff_presets: Partial<Record<string, Settings>>;
  }>;

/** An hour, day or month of the history. `time` is its first hour's start, in ms. */
type Row = {
  time: number;
  local: string;
  hours: number;
  energy_import: number;
  energy_export?: number;
  estimated?: boolean;
  guessed?: number;
};
type Period = "hour" | "day" | "month";

/** Hours in which a rate holds: from the first up to the second, on weekdays from 1 for Monday. */
type Hours = {
  hours: number[];
  days: string;
  holidaysOff?: boolean;
  /** More holidays, such as "12-24". */
  daysOff?: string[];
  /** The first and the last. */
  months?: number[];
};
/** How a capacity step is found. The stick can follow the first two. */
type Method = "three_peaks" | "one_peak" | "by_fuse" | "by_weeks" | "unknown_method";
/** Limits in kW. A mean that is just on one belongs to the step above, unless `tiesDown`. */
type Steps = { method?: Method; steps?: number[]; tiesDown?: boolean };
/** Øre a kWh within its hours and outside them, perhaps for each month, and kroner a year for each step. */
type GridTariff = Hours &
  Steps & {
    from: string;
    until?: string;
    day: number | number[];
    night: number | number[];
    yearly?: number[];
  };
/** `cabins` are the tariffs of holiday homes, where they differ. No price includes taxes. */
type Company = { name: string; tariffs: GridTariff[]; cabins?: GridTariff[]; daysOff?: string[] };
/** In øre a kWh or kroner a month, without VAT. A list has a value for each month, or each step. */
type Rate = Steps & {
  from: string;
  /** The last day for which it is known. The owner has given it if it `ends`. */
  until?: string;
  ends?: boolean;
  value: number | number[];
  proposed?: boolean;
  own?: boolean;
};
