"""A Numba pipeline for functions that only other compiled functions call.

Numba makes machine code of every function, and then again of the copy that it links into each caller. Only
the copies ever run, so this pipeline leaves out the first. The callers' machine code is the same.
"""

from typing import Any

from numba.core.compiler import Compiler

_PRIVATE = ("_finalized", "_final_module", "_finalize_specific", "_get_module_for_linking")


class LinkOnlyCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        library = self.state.targetctx.codegen().create_library(function.__qualname__)
        if all(hasattr(library, name) for name in _PRIVATE):  # else Numba has changed, and does as usual
            emit = library._finalize_specific

            def emit_only_data() -> None:
                library._finalized = True
                if library._get_module_for_linking() is not library._final_module:  # callers have a copy
                    for each in library._final_module.functions:
                        if not each.is_declaration:
                            each.linkage = "available_externally"
                emit()

            library._finalize_specific = emit_only_data
            self.state.library = library
        return super().compile_extra(function)
