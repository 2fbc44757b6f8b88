// @ts-check
// Brings the report to life. The page of `orthosolid serve` calls the same functions.
"use strict";

showSolids(JSON.parse(document.getElementById("models")?.textContent ?? "[]"));
showSheet();
