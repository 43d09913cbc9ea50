/** Lets TypeScript accept CUE imports that have no generated declarations. All that they export is `any`. */
declare module "*.cue";

/** A pattern cannot match the middle of a specifier, so an import with another query may end in `&cue`. */
declare module "*&cue";

declare module "*serialize=json" {
  const text: string;
  export default text;
}
declare module "*serialize=yaml" {
  const text: string;
  export default text;
}
declare module "*serialize=toml" {
  const text: string;
  export default text;
}
