"""Writes the accessors, keywords and stubs that follow from the engine's list of parameters. The build runs it."""

import importlib
import runpy
import sys
from pathlib import Path
from typing import Any

CATALOG = runpy.run_path(str(Path(__file__).parent / "itk_icseg" / "catalog.py"))
HEADING = '"""Generated from the list in icsegParameters.h."""\n'


class Generator:
    def __init__(self, engine: Any) -> None:
        self._engine = engine

    def _heeded_by(self, task: str) -> list[Any]:
        return [each for each in self._engine.descriptions() if self._engine.Task[task] in each.tasks]

    def _type_of(self, parameter: Any) -> str:
        return type(getattr(self._engine.Parameters(), parameter.name)).__name__

    def _itk_type_of(self, parameter: Any) -> str:
        return "int" if parameter.choices else self._type_of(parameter)

    def _accessors(self, parameter: Any) -> str:
        name, kind = parameter.name, self._type_of(parameter)
        value = f"_engine.{kind}(value)" if parameter.choices else "bool(value)" if kind == "bool" else "value"
        text = f"""
    def Set{name}(self, value: {self._itk_type_of(parameter)}) -> None:
        {parameter.help + "."!r}
        self._set({name!r}, {value})

    def Get{name}(self) -> {self._itk_type_of(parameter)}:
        return self._parameters.{name}
"""
        for word, state in (("On", True), ("Off", False)) if kind == "bool" else ():
            text += f"\n    def {name}{word}(self) -> None:\n        self.Set{name}({state})\n"
        return text

    def _keyword(self, parameter: Any) -> str:
        kind = f"Literal{parameter.choices}" if parameter.choices else self._type_of(parameter)
        return f"    {parameter.flag.replace('-', '_')}: {kind} | None\n"

    def module(self) -> str:
        text = HEADING + "from typing import Literal\n\nfrom itk_icseg import _engine\n"
        text += "from itk_icseg.parameters import Accessors, CommonKeywords\n"
        for task in self._engine.Task.__members__:
            text += f"\n\nclass {task}Accessors(Accessors):\n    _task = _engine.Task.{task}\n"
            text += "".join(map(self._accessors, self._heeded_by(task)))
            keywords = [each for each in self._heeded_by(task) if each.name not in CATALOG["NAMED_ARGUMENTS"]]
            text += f"\n\nclass {task}Keywords(CommonKeywords, total=False):\n" + "".join(map(self._keyword, keywords))
        return text

    def itk_stub(self) -> str:
        text = f"""{HEADING}from typing import Any, Generic, TypeVar

from itk_icseg import filters
from itk_icseg.filters import InformationCriterionEnums as InformationCriterionEnums

_Class = TypeVar("_Class")

class _Template(Generic[_Class]):
    def __getitem__(self, image_types: Any) -> _Template[_Class]: ...
    def New(self, *inputs: Any, **parameters: Any) -> _Class: ...
"""
        snake_case = CATALOG["snake_case"]
        for name, entry in CATALOG["CLASSES"].items():
            keywords = [f"{snake_case(image)}: Any = ..." for image in ("MaskImage", entry.labels) if image]
            keywords += [
                f"{snake_case(each.name)}: {self._itk_type_of(each)} = ..." for each in self._heeded_by(entry.task)
            ]
            keywords += [f"{prompt}: Any = ..." for prompt in entry.prompts]
            returned = "Any" if entry.outputs else f"filters.{name}"
            text += f"\n{name}: _Template[filters.{name}]\n"
            text += f"def {snake_case(name)}(*inputs: Any, {', '.join(keywords)}, **others: Any) -> {returned}: ...\n"
        return text


if __name__ == "__main__":
    sys.path.insert(0, sys.argv[1])
    generator, folder = Generator(importlib.import_module("_engine")), Path(sys.argv[2])
    (folder / "_generated.py").write_text(generator.module(), "utf-8")
    (folder / "InformationCriterionSegmentationPython.pyi").write_text(generator.itk_stub(), "utf-8")
