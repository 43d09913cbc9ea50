export * from "./arithmetic.js";
export * from "./decimal.js";
export * from "./text.js";
