"""Integers as text, whatever sys.get_int_max_str_digits() allows.

By default Python refuses to convert more than 4,300 decimal digits, and a q
may have 4,933. The limit is the application's, so it is left alone.
"""

# The limit cannot be set below 640 digits, which is over 2,100 bits.
_SAFE_DIGITS = 640
_SAFE_BITS = 2100


def from_decimal(text: str) -> int:
    if len(text) <= _SAFE_DIGITS:
        return int(text)
    half = len(text) // 2
    shift: int = 10**half
    return from_decimal(text[:-half]) * shift + from_decimal(text[-half:])


def to_text(number: int) -> str:
    """Decimal, or hex if it is long. The service reads both."""
    return str(number) if number.bit_length() <= _SAFE_BITS else hex(number)
