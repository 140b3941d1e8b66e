export { type MockOptions, mock } from "./mock.js";
export { mockService } from "./service.js";
