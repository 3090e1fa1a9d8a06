"""Client of primeap: random primes p | q - 1, and a root of order p mod q.

>>> import primeap
>>> client = primeap.Client("127.0.0.1:50051")
>>> for p, q, omega in client.generate(q_bits=62, seed="job-1", count=8):
...     assert pow(omega, p, q) == 1
"""

from .channel import Tls
from .client import Client
from .errors import (
    BusyError,
    DeadlineError,
    Error,
    InvalidArgumentError,
    RangeExhaustedError,
    SearchFailedError,
    UnavailableError,
)
from .results import Batch, Bound, Draws, Failure, Plan, Triple, Verdict
from .stream import Stream

__version__ = "0.2.0"

__all__ = [
    "Batch",
    "Bound",
    "BusyError",
    "Client",
    "DeadlineError",
    "Draws",
    "Error",
    "Failure",
    "InvalidArgumentError",
    "Plan",
    "RangeExhaustedError",
    "SearchFailedError",
    "Stream",
    "Tls",
    "Triple",
    "UnavailableError",
    "Verdict",
]
