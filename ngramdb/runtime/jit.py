"""Numba as this project uses it: cached, free of the GIL, with a few machine-level helpers."""

import contextlib
import functools
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import event
from numba.extending import intrinsic

from ngramdb.runtime.terminal import warn

Function = TypeVar("Function", bound=Callable[..., Any])

signed: Callable[[Any], Any] = np.int64
"""Widens an array's entry. Left unsigned, it would turn sums with other integers into floats."""

_compile: Any = functools.partial(numba.njit, nogil=True, error_model="numpy")
_intrinsic: Any = intrinsic
_IS_OFF = getattr(numba.config, "DISABLE_JIT", False)
if _IS_OFF:
    np.seterr(over="ignore")  # Hashes wrap around, as they do in compiled code.


@functools.cache
def _shared_code_stamp(is_grammar: bool) -> int:
    """Numba notices a change only in a kernel's own file, not in the helpers that it inlines."""
    here = Path(__file__)
    package = here.parents[1]
    helpers = ["grammar/**/*.py"] if is_grammar else ["store/**/*.py", "text/english/scanner.py"]
    paths = [here, *sorted(path for pattern in helpers for path in package.glob(pattern))]
    return zlib.crc32(b"".join(code for code in map(Path.read_bytes, paths) if b"@leaf" in code))


def kernel(function: Function) -> Function:
    """Compile on first call. Indices are not checked, so callers must keep them in range."""
    stamp = _shared_code_stamp(function.__module__.startswith("ngramdb.grammar."))
    function.__qualname__ += f"_{stamp:x}"  # part of the cache file's name
    try:
        compiled = _compile(cache=True)(function)
    except RuntimeError:  # No folder for the cache is writable.
        compiled = _compile()(function)
    _load_without_compiler(compiled)
    _announcer.kernels.add(compiled)
    return compiled


def _load_without_compiler(compiled: Any) -> None:
    """Numba would import all that compiling needs even to load, which is half of a command's time.

    The short cut is private to Numba. Without it, Numba loads in its own way.
    """
    with contextlib.suppress(ImportError, AttributeError):
        from numba.core.runtime import rtsys

        initialize, load = rtsys.initialize, compiled._cache._load_overload

        def load_overload(signature: Any, target_context: Any) -> Any:
            initialize(target_context)
            return load(signature, target_context)

        compiled._cache.load_overload = load_overload


class _Announcer(event.Listener):
    """Explains the wait, once, when a kernel is not in the cache."""

    def __init__(self) -> None:
        self.kernels: set[Any] = set()
        self.done = False

    def on_start(self, started: Any) -> None:
        if not self.done and started.data["dispatcher"] in self.kernels:
            self.done = True
            warn("ngramdb is compiling the code that this needs. It does so only once.")

    def on_end(self, ended: Any) -> None:
        pass


_announcer = _Announcer()
event.register("numba:compile", _announcer)


def bind(compiled: Any, *fixed: Any) -> Callable[..., Any]:
    """A kernel with its first arguments filled in, for calls that take only microseconds.

    Numba spends longer than that on finding out the types of nested tuples. This does so once,
    so the other arguments must always have the types that they had in the first call.
    """
    entry = None

    def call(*rest: Any) -> Any:
        nonlocal entry
        if entry is None:
            entry = compiled.compile(tuple(map(numba.typeof, fixed + rest)))
        return entry(*(fixed + rest))

    return call


def leaf(function: Function) -> Function:
    """A helper of kernels that allocates nothing, and so need not count references to arrays."""
    return _compile(forceinline=True, _nrt=False)(function)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    return builder.gep(array.data, [index])


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    """Ask for `array[index]` to be brought into the cache. Any index is safe."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        byte_pointer, integer = ir.IntType(8).as_pointer(), ir.IntType(32)
        function_type = ir.FunctionType(ir.VoidType(), [byte_pointer, integer, integer, integer])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte_pointer], function_type)
        address = builder.bitcast(_address(context, builder, signature, arguments), byte_pointer)
        builder.call(function, [address, integer(0), integer(3), integer(1)])
        return context.get_dummy_value()

    return types.void(array, index), generate


def _load64(typing_context: Any, array: Any, index: Any) -> Any:
    """The eight bytes at `array[index]`, aligned or not, as a little-endian integer."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        return builder.load(builder.bitcast(address, ir.IntType(64).as_pointer()), align=1)

    return types.int64(array, index), generate


def _store64(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    """Overwrite the eight bytes at `array[index]`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, signature, arguments)
        builder.store(arguments[2], builder.bitcast(address, ir.IntType(64).as_pointer()), align=1)
        return context.get_dummy_value()

    return types.void(array, index, types.int64), generate


def _popcount(typing_context: Any, value: Any) -> Any:
    """How many bits are set."""
    return types.int64(types.int64), lambda context, builder, _, values: builder.ctpop(values[0])


def _machine(generator: Any, plain: Callable[..., Any]) -> Any:
    """With compilation off, as for a debugger, `plain` does the same in Python."""
    return plain if _IS_OFF else _intrinsic(generator)


def _eight_bytes(array: Any, index: int) -> Any:
    return np.frombuffer(array, np.uint8)[index:][:8].view("<i8")


store64: Callable[[Any, Any, Any], None] = _machine(
    _store64, lambda array, index, value: _eight_bytes(array, index).fill(value)
)
popcount: Callable[[Any], int] = _machine(_popcount, lambda bits: (int(bits) % 2**64).bit_count())
prefetch: Callable[[Any, Any], None] = _machine(_prefetch, lambda array, index: None)
load64: Callable[[Any, Any], int] = _machine(_load64, lambda *place: _eight_bytes(*place)[0])
