"""The instructions for numbers. Operators go by their names in the module ``operator``."""

import struct

from sage_schroder.compiler.assembly import Assembly
from sage_schroder.compiler.values import (
    BOOL,
    INT,
    INTEGER,
    NONE,
    GiveUp,
    Primitive,
    RationalValue,
    Real,
    Unsupported,
    Value,
    Whole,
    Word,
    describe,
)

COMPARISONS = {"lt": "slt", "le": "sle", "eq": "eq", "ne": "ne", "gt": "sgt", "ge": "sge"}
REAL_OPERATIONS = {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}

Number = Whole | RationalValue | Real


def on_wholes(code: Assembly, name: str, a: Whole, b: Whole) -> Whole:
    """Apply any operator but ``/`` and ``**``."""
    x, y = a.value, b.value
    if name in COMPARISONS:
        return Whole(code.compare(COMPARISONS[name], x, y), BOOL)
    if name in ("and", "or", "xor"):
        return Whole(code.plain(name, x, y), _joined(code, a.kind, b.kind))
    if name in ("lshift", "rshift"):
        return Whole(_shifted(code, name, x, y), _joined(code, a.kind, INT))
    kind = _joined(code, _joined(code, a.kind, INT), b.kind)
    if name in ("add", "sub", "mul"):
        return Whole(code.checked(name, x, y), kind)
    code.require(code.compare("ne", y, 0))
    code.require(code.compare("ne", x, -(2**63)))
    # The machine rounds towards zero, and Python rounds down.
    rest = code.plain("srem", x, y)
    signs_differ = code.compare("slt", code.plain("xor", rest, y), 0)
    too_high = code.plain("and", code.compare("ne", rest, 0), signs_differ)
    if name == "mod":
        return Whole(code.plain("add", rest, code.choose(too_high, y, 0)), kind)
    return Whole(code.plain("sub", code.plain("sdiv", x, y), too_high), kind)


def _joined(code: Assembly, kind: Word, other: Word) -> Word:
    return INTEGER if INTEGER in (kind, other) else code.plain("or", kind, other)


def _shifted(code: Assembly, name: str, word: Word, places: Word) -> Word:
    if name == "rshift":
        code.require(code.compare("sge", places, 0))
        return code.plain("ashr", word, code.choose(code.compare("slt", places, 63), places, 63))
    code.require(code.compare("ult", places, 64))
    result = code.plain("shl", word, places)
    code.require(code.compare("eq", code.plain("ashr", result, places), word))
    return result


def on_reals(code: Assembly, name: str, a: Number, b: Number) -> Whole | Real:
    """Apply a comparison, ``+``, ``-``, ``*``, ``/`` or ``**``, where one number is a float."""
    in_sage = any(isinstance(number, Real) and number.in_sage for number in (a, b))
    x, y = _double(code, a), _double(code, b)
    if name in COMPARISONS:
        return Whole(_compare_doubles(code, f"o{name}", x, y), BOOL)
    if name in REAL_OPERATIONS:
        return _real(code, f"{REAL_OPERATIONS[name]} double {x}, {y}", in_sage)
    if not isinstance(a, Real):
        raise GiveUp
    if in_sage:  # RR rounds its powers correctly, and the C library need not
        code.require(_compare_doubles(code, "oeq", y, "2.0"))
        return _real(code, f"fmul double {x}, {x}", True)
    return _real(code, f"call double @pow(double {x}, double {y})", False)


def bits_of(number: float) -> int:
    """Return the word of a float."""
    return struct.unpack("q", struct.pack("d", number))[0]


def float_of(bits: int) -> float:
    """Return the float of a word."""
    return struct.unpack("d", struct.pack("q", bits))[0]


def _double(code: Assembly, number: Number) -> str:
    if isinstance(number, Real):
        return code.let(f"bitcast i64 {number.bits} to double")
    if isinstance(number, RationalValue):
        above, below = (_double(code, Whole(word)) for word in vars(number).values())
        return code.let(f"fdiv double {above}, {below}")
    code.require_below(number.value, 2**53)
    return code.let(f"sitofp i64 {number.value} to double")


def _compare_doubles(code: Assembly, name: str, x: str, y: str) -> Word:
    return code.let(f"zext i1 {code.let(f'fcmp {name} double {x}, {y}')} to i64")


def _real(code: Assembly, instruction: str, in_sage: bool) -> Real:
    """Keep to sizes at which no product overflows or underflows, since ``RR`` does neither."""
    result = code.let(instruction)
    size = code.let(f"call double @llvm.fabs.f64(double {result})")
    code.require(_compare_doubles(code, "olt", size, "1.0e150"))
    is_zero = _compare_doubles(code, "oeq", size, "0.0")
    code.require(code.plain("or", is_zero, _compare_doubles(code, "ogt", size, "1.0e-150")))
    return Real(code.let(f"bitcast double {result} to i64"), in_sage)


def negated(code: Assembly, number: Number, wanted: Word) -> Number:
    """Return ``-number`` if ``wanted``, and else ``+number``."""
    if isinstance(number, Real):
        sign = code.choose(wanted, -(2**63), 0)
        return Real(code.plain("xor", number.bits, sign), number.in_sage)
    word = code.checked("mul", sign_word(number), code.choose(wanted, -1, 1))
    if isinstance(number, RationalValue):
        return RationalValue(word, number.denominator)
    return Whole(word, _joined(code, number.kind, INT))


def sign_word(number: Number) -> Word:
    """Return a word with the sign of a number."""
    if isinstance(number, Whole):
        return number.value
    return number.numerator if isinstance(number, RationalValue) else number.bits


def as_index(code: Assembly, number: Value) -> Word:
    """Return a number that must be whole. Sage lets a whole fraction pass."""
    if isinstance(number, Whole):
        return number.value
    if isinstance(number, RationalValue):
        code.require(code.compare("eq", code.plain("srem", *vars(number).values()), 0))
        return code.plain("sdiv", number.numerator, number.denominator)
    if isinstance(number, Real) or number == NONE:
        raise GiveUp
    raise Unsupported(f"{describe(number)} in place of an integer")


@Primitive
def to_int(code: Assembly, number: Value) -> Whole:
    """Round towards zero."""
    if isinstance(number, RationalValue):
        return Whole(code.plain("sdiv", number.numerator, number.denominator))
    if not isinstance(number, Real):
        return Whole(as_index(code, number))
    x = _double(code, number)
    size = code.let(f"call double @llvm.fabs.f64(double {x})")
    code.require(_compare_doubles(code, "olt", size, "1.0e15"))
    return Whole(code.let(f"fptosi double {x} to i64"))


@Primitive
def to_index(code: Assembly, number: Value) -> Whole:
    """Return a whole number as an ``int``."""
    return Whole(as_index(code, number))


@Primitive
def to_integer(code: Assembly, number: Value) -> Whole:
    """Return a whole number as one of Sage's."""
    return Whole(as_index(code, number), INTEGER)


@Primitive
def to_float(code: Assembly, number: Value) -> Real:
    """Return the nearest float."""
    if not isinstance(number, Number):
        raise Unsupported(f"float of {describe(number)}")
    return Real(code.let(f"bitcast double {_double(code, number)} to i64"), False)


@Primitive
def square_root(code: Assembly, number: Value) -> Real:
    """Return ``math.sqrt``."""
    x = _double(code, to_float.write(code, number))
    return _real(code, f"call double @llvm.sqrt.f64(double {x})", False)


@Primitive
def is_in_sage(code: Assembly, number: Whole) -> Whole:
    """Return whether a whole number is an ``Integer``."""
    return Whole(code.compare("eq", number.kind, INTEGER), BOOL)


@Primitive
def fraction(code: Assembly, above: Whole, below: Whole) -> RationalValue:
    """Return a quotient."""
    code.require(code.compare("ne", below.value, 0))
    sign = code.choose(code.compare("slt", below.value, 0), -1, 1)
    code.require(code.compare("ne", below.value, -(2**63)))
    return RationalValue(
        code.checked("mul", above.value, sign), code.plain("mul", below.value, sign)
    )


@Primitive
def terms(code: Assembly, number: Value) -> tuple[Whole, Whole]:
    """Return a numerator and a positive denominator."""
    if isinstance(number, Whole):
        return Whole(number.value), Whole(1)
    if not isinstance(number, RationalValue):
        raise GiveUp
    return Whole(number.numerator), Whole(number.denominator)


@Primitive
def is_real(code: Assembly, value: Value) -> Whole:
    """Return whether a value is a float, Python's or Sage's."""
    return Whole(int(isinstance(value, Real)), BOOL)
