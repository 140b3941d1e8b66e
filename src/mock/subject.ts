import type { Random } from "./random.js";

const GIVEN_NAMES = ["Amara", "Ben", "Carmen", "Dev", "Elin", "Farid", "Grace", "Hiro", "Ines", "Jonas", "Mei", "Omar"];
const FAMILY_NAMES = ["Adeyemi", "Berg", "Costa", "Dubois", "Evans", "Haddad", "Ito", "Khan", "Novak", "Rossi"];

// biome-ignore format: one place a line
const PLACES = [
  { city: "Lisbon", region: "Lisboa", country: "Portugal", code: "PT", postcode: "1100-148", language: "pt-PT", currency: "EUR", zone: "Europe/Lisbon", latitude: 38.72, longitude: -9.14 },
  { city: "Toronto", region: "Ontario", country: "Canada", code: "CA", postcode: "M5H 2N2", language: "en-CA", currency: "CAD", zone: "America/Toronto", latitude: 43.65, longitude: -79.38 },
  { city: "Osaka", region: "Osaka", country: "Japan", code: "JP", postcode: "530-0001", language: "ja-JP", currency: "JPY", zone: "Asia/Tokyo", latitude: 34.69, longitude: 135.5 },
  { city: "Denver", region: "Colorado", country: "United States", code: "US", postcode: "80202", language: "en-US", currency: "USD", zone: "America/Denver", latitude: 39.74, longitude: -104.99 },
  { city: "Nairobi", region: "Nairobi", country: "Kenya", code: "KE", postcode: "00100", language: "sw-KE", currency: "KES", zone: "Africa/Nairobi", latitude: -1.29, longitude: 36.82 },
  { city: "Hamburg", region: "Hamburg", country: "Germany", code: "DE", postcode: "20095", language: "de-DE", currency: "EUR", zone: "Europe/Berlin", latitude: 53.55, longitude: 9.99 },
];

const DAY = 86_400_000;

/** Who, where and when one message is about, so that its name fits its email and its city its country. */
export class Subject {
  readonly givenName: string;
  readonly familyName: string;
  readonly place: (typeof PLACES)[number];

  constructor(
    readonly random: Random,
    private readonly now: number,
  ) {
    this.givenName = random.pick(GIVEN_NAMES);
    this.familyName = random.pick(FAMILY_NAMES);
    this.place = random.pick(PLACES);
  }

  /** A time for the field called `name`, to the second. Things start before they change, and expire later. */
  time(name: string): Date {
    const [earliest, latest] = daysFromNow(name);
    return new Date(1000 * Math.floor((this.now + this.random.integer(earliest * DAY, latest * DAY)) / 1000));
  }
}

function daysFromNow(name: string): [earliest: number, latest: number] {
  if (/birth|\bdob\b/.test(name)) return [-60 * 365, -20 * 365];
  if (/\b(expir|due\b|deadline|until)/.test(name)) return [1, 90];
  return /\b(creat|start|begin|since|from\b)/.test(name) ? [-90, -31] : [-30, 0];
}

/** A name as lower-case words, which is how the rules match it: `homeURL_2` is `home url`. */
export function wordsOf(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").match(/[a-z]+/gi) ?? [];
  return words.join(" ").toLowerCase();
}
