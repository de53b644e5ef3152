import { start } from "../page.js";

start(async () => {}, { charts: false });
