export { conclusionOf } from "./text.js";
