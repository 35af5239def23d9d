// What page.py puts into the page, and what onboard.py answers.

type Chip = { image_offset: number; image_id: number; needs_psram: boolean };

type Board = {
  name: string;
  title: string;
  chip: string;
  txpower: number | null;
  version: string;
  needs: { chip: string; micropython: number[]; psram: boolean };
  image: { name: string; version: string; link: string; sha256: string | null };
  /** For each slot, the paths in the order to write them, each with its place in `contents`. */
  slots: Record<string, [string, number][]>;
};

type Release = {
  version: string;
  chips: Record<string, Chip>;
  boards: Board[];
  onboard: string[];
  /** In base64. The boards share most of their files. */
  contents: string[];
  licences: string;
};

type Identity = {
  chip: string;
  micropython: number[];
  mounted: boolean;
  installed: { version?: string; board?: { name: string } };
};

type Access = {
  name: string;
  password: string;
  own_password: boolean;
  hostname: string;
  ssid: string;
};

declare const RELEASE: Release;
