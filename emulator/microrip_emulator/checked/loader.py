"""Imports the firmware's files into a world of their own, apart from the host's modules."""

import __future__

import builtins
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from microrip_emulator.checked.modules import builtin_modules, open_file
from microrip_emulator.checked.pointers import CASTS
from microrip_emulator.runtimes import IMPORT_FOLDERS


class CheckedRuntime:
    """Tests may put their own stand-ins, such as `machine`, into `modules`."""

    def __init__(self, *folders: Path) -> None:
        self.modules = builtin_modules()
        self._folders = [*folders, *IMPORT_FOLDERS]
        self._builtins = {
            **vars(builtins),
            **CASTS,
            "micropython": self.modules["micropython"],  # MicroPython's compiler knows the name
            "open": open_file,
            "__import__": self._import,
        }

    def run(self, script: Path) -> None:
        self._execute(script, ModuleType("__main__"))

    def load(self, name: str) -> Any:
        if name in self.modules:
            return self.modules[name]
        path = self._find(name)
        if path is None:
            raise ImportError(f"no module named '{name}'")
        package, _, leaf = name.rpartition(".")
        parent = self.load(package) if package else None
        module = self.modules[name] = ModuleType(name)
        module.__package__ = name if path.name == "__init__.py" else package
        try:
            self._execute(path, module)
        except BaseException:
            del self.modules[name]
            raise
        if parent:
            setattr(parent, leaf, module)
        return module

    def _find(self, name: str) -> Path | None:
        stems = [folder.joinpath(*name.split(".")) for folder in self._folders]
        paths = (path for stem in stems for path in (stem / "__init__.py", stem.with_suffix(".py")))
        return next((path for path in paths if path.is_file()), None)

    def _execute(self, path: Path, module: ModuleType) -> None:
        # Like MicroPython, never evaluate annotations.
        code = compile(path.read_bytes(), path, "exec", __future__.annotations.compiler_flag)
        vars(module)["__builtins__"] = self._builtins
        exec(code, vars(module))

    def _import(
        self,
        name: str,
        scope: Any = None,
        _locals: Any = None,
        names: Sequence[str] | None = None,
        level: int = 0,
    ) -> Any:
        if level:
            base = scope["__package__"].rsplit(".", level - 1)[0]
            name = f"{base}.{name}" if name else base
        top = name.partition(".")[0]
        if top not in self.modules and not self._find(top):
            return __import__(name, fromlist=names or ())
        module = self.load(name)
        for member in names or ():
            if not hasattr(module, member):
                self.load(f"{name}.{member}")
        return module if names else self.modules[top]
