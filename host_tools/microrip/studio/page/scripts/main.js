// Starts the page.

import { get } from "./api.js";
import { byId } from "./dom.js";
import { onDrop } from "./files.js";
import { loadRecipe, setUpHeader } from "./header.js";
import { currentStep, setUpNavigation } from "./navigation.js";
import { reporting } from "./problems.js";
import { setUpBuild } from "./steps/build.js";
import { setUpChart } from "./steps/chart.js";
import { setUpCheck } from "./steps/check.js";
import { setUpInstall } from "./steps/install.js";
import { setUpMeasure } from "./steps/measure.js";
import { recipe } from "./store.js";

const MEASUREMENTS = /\.(ti3|cgats|txt|csv|tsv|cxf|it8|icc|icm)$/i;

await reporting(async () => {
  const start = await get("/api/start");
  recipe.values = start.recipe;
  setUpNavigation();
  setUpHeader();
  const openPicture = setUpBuild(start);
  setUpChart();
  const loadMeasurements = setUpMeasure();
  setUpCheck();
  setUpInstall(start);

  onDrop((files) => {
    if (files.some((file) => /\.toml$/i.test(file.name))) return loadRecipe(files);
    const measured = currentStep() === "measure" || MEASUREMENTS.test(files[0].name);
    location.hash = measured ? "measure" : "build";
    return measured ? loadMeasurements(files) : openPicture(files[0]);
  });
}, byId("recipe-problem"));
