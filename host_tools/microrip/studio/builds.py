"""Builds and printer models, remembered so that a change repeats no more work than it must."""

import threading
from collections.abc import Hashable

from microrip.building import Build, Progress, Recipe, build, load_model
from microrip.colour.model.fitting import Model
from microrip.studio.library import Library
from microrip.studio.recent import Recent
from microrip.studio.tasks import blamed_on


class Builds:
    def __init__(self, library: Library) -> None:
        self._library = library
        self._models: Recent[Model | None] = Recent(8)
        self._finished: Recent[Build] = Recent(8)
        self._fitting, self._building = threading.Lock(), threading.Lock()

    def model(self, recipe: Recipe, progress: Progress) -> Model | None:
        printer, files = recipe.printer, self._library.files_for(recipe)
        names = filter(None, [*printer.measurements, printer.profile])
        key = (printer.model, bool(printer.profile), *((name, files[name]) for name in names))
        if model := self._models.get(key):
            return model
        progress("Fitting the printer model", 0)
        with self._fitting, blamed_on("printer.measurements"):
            return self._models.get(key) or self._models.put(key, load_model(recipe, files))

    def ready(self, recipe: Recipe) -> Build | None:
        return self._finished.get(self._key(recipe))

    def draft(self, recipe: Recipe, progress: Progress) -> Build:
        return self._build(recipe, progress, draft=True)

    def finished(self, recipe: Recipe, progress: Progress) -> Build:
        """What `microrip build` makes of this recipe."""
        key = self._key(recipe)
        if built := self._finished.get(key):
            return built
        progress("Building the tables", 0)
        with self._building:  # the preview and a download often want the same build
            return self._finished.get(key) or self._finished.put(key, self._build(recipe, progress))

    def _build(self, recipe: Recipe, progress: Progress, draft: bool = False) -> Build:
        def past_the_model(stage: str, share: float) -> None:
            progress(stage if share else "Building the tables", share)

        model, files = self.model(recipe, progress), self._library.files_for(recipe)
        return build(recipe, past_the_model, model=model, files=files, draft=draft)

    def _key(self, recipe: Recipe) -> Hashable:
        return recipe.model_dump_json(), *self._library.files_for(recipe).values()
