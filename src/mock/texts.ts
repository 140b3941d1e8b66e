// Addresses and numbers come from the ranges reserved for examples, so a sample never points at anyone.
import { capitalised } from "../plan/names.js";
import type { Random } from "./random.js";
import type { Subject } from "./subject.js";

const ADJECTIVES = ["amber", "brisk", "coastal", "gentle", "golden", "northern", "quiet", "silver", "urban", "vivid"];
const NOUNS = ["atlas", "canyon", "garden", "harbor", "lantern", "meadow", "orchard", "river", "studio", "summit"];
const VERBS = ["is ready for", "was moved to", "needs a review from", "now includes", "was shared with"];

const phrase = (random: Random): string[] => [random.pick(ADJECTIVES), random.pick(NOUNS)];
const title = ({ random }: Subject): string => phrase(random).map(capitalised).join(" ");
const fullName = ({ givenName, familyName }: Subject): string => `${givenName} ${familyName}`;
const login = ({ givenName, familyName }: Subject): string => `${givenName}.${familyName}`.toLowerCase();
export const slug = ({ random }: Subject): string => phrase(random).join("-");

function uuid({ random }: Subject): string {
  const variant = random.pick([..."89ab"]);
  return `${random.hex(8)}-${random.hex(4)}-4${random.hex(3)}-${variant}${random.hex(3)}-${random.hex(12)}`;
}

function sentence({ random }: Subject): string {
  return `The ${phrase(random).join(" ")} ${random.pick(VERBS)} the ${random.pick(NOUNS)} team.`;
}

/** Matched in order against the words of the message's name and then the field's, with and without a plural's ending. */
const RULES: readonly (readonly [RegExp, (subject: Subject, name: string) => string])[] = [
  // With a token, a client that pages to the end would never get there.
  [/\bnext (page )?(token|cursor)$/, () => ""],
  [/\be ?mail( address)?$/, (subject) => `${login(subject)}@example.com`],
  [
    /\b(avatar|image|photo|picture|icon|logo|thumbnail)( ur[il])?$/,
    (it) => `https://example.com/images/${slug(it)}.png`,
  ],
  [/\b(url|uri|link|href|website|homepage|endpoint)$/, (subject) => `https://example.com/${slug(subject)}`],
  [/\b(host|hostname|host name|domain)$/, ({ random }) => `${random.pick(NOUNS)}.example.com`],
  [/\bip( ?v)?( addr| address)?$/, ({ random }) => `192.0.2.${random.integer(1, 254)}`],
  [/\b(phone|telephone|mobile|fax)( number)?$/, ({ random }) => `+1 202 555 0${random.integer(100, 199)}`],
  [/\b(id|uid|uuid|guid)$/, uuid],
  [/\b(token|secret|password|hash|digest|checksum|etag|signature|api key)$/, ({ random }) => random.hex(32)],
  [/\b(first|given|middle) ?name$/, ({ givenName }) => givenName],
  [/\b((last|family) ?name|surname)$/, ({ familyName }) => familyName],
  [/\b(username|login|handle|nickname)$|: user name$/, login],
  [/\b(file ?name|file)$/, (subject) => `${slug(subject)}.pdf`],
  [/\b(company|organi[sz]ation|publisher|vendor|brand)(:? name)?$/, (subject) => `${title(subject)} Ltd`],
  [/\b(city|town|locality)(:? name)?$/, ({ place }) => place.city],
  [/\b(country|region) code$/, ({ place }) => place.code],
  [/\bcountry(:? name)?$/, ({ place }) => place.country],
  [/\b(region|province|address: state)$/, ({ place }) => place.region],
  [/\b(zip|zipcode|postcode|(zip|post|postal) code)$/, ({ place }) => place.postcode],
  [
    /\b(street|address|address line)$/,
    ({ random }) => `${random.integer(1, 240)} ${capitalised(random.pick(NOUNS))} Street`,
  ],
  [/\b(language|locale|lang)( code)?$/, ({ place }) => place.language],
  [/\bcurrency( code)?$/, ({ place }) => place.currency],
  [/\b(time ?zone|tz)$/, ({ place }) => place.zone],
  [
    /\b(user|person|customer|author|owner|member|employee|contact|profile|player|sender|recipient)(:? (display )?name)?$|\bfull name$|ed by$/,
    fullName,
  ],
  [/\b(name|title|subject|heading|headline)$/, title],
  [/\b(date|birthday|dob|date of birth)$/, (subject, name) => subject.time(name).toISOString().slice(0, 10)],
  [/\b(time|timestamp|at|created|updated|modified)$/, (subject, name) => subject.time(name).toISOString()],
  [/\b(mime|content|media) type$/, ({ random }) => random.pick(["application/json", "image/png", "text/plain"])],
  [/\b(description|summary|message|text|body|content|comment|note|bio|reason|detail)$/, sentence],
  [/\bcolou?r$/, ({ random }) => `#${random.hex(6)}`],
  [/\bversion$/, ({ random }) => `${random.integer(1, 4)}.${random.integer(0, 12)}.${random.integer(0, 9)}`],
  [/\b(path|directory|folder)$/, ({ random }) => `/${phrase(random).join("/")}`],
  [/\b(status|state)$/, ({ random }) => random.pick(["active", "pending", "archived"])],
  [
    /\b(code|sku|number)$/,
    ({ random }) => `${random.pick(NOUNS).slice(0, 3).toUpperCase()}-${random.integer(1000, 9999)}`,
  ],
  [/\b(tag|label|category|categorie|keyword|kind|type)$/, ({ random }) => random.pick(NOUNS)],
];

/** Text for the field `name` of the message `owner`, both as words. */
export function sampleText(subject: Subject, owner: string, name: string): string {
  const forms = [name, name.replace(/s$/, ""), name.replace(/es$/, "")].map((form) => `${owner}: ${form}`);
  const [, make = slug] = RULES.find(([pattern]) => forms.some((form) => pattern.test(form))) ?? [];
  return make(subject, name);
}
