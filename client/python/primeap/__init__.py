"""Random primes p | q - 1 with a root of order p modulo q, and their kin.

The plain functions compute in this process. A Client has the same as methods,
and asks servers.

>>> import primeap
>>> for p, q, omega in primeap.generate(q_bits=62, seed="job-1", count=8):
...     assert pow(omega, p, q) == 1
>>> primeap.Client("127.0.0.1:50051").root(3329, order=256)
17
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._local import Local as _Local
from ._one_number import is_prime, next_prime
from .errors import (
    BusyError,
    DeadlineError,
    Error,
    InvalidArgumentError,
    MissingLibraryError,
    OutdatedServerError,
    RangeExhaustedError,
    SearchFailedError,
    UnavailableError,
    UnknownParameterError,
)
from .results import (
    Batch,
    Bound,
    CertifiedPrime,
    Cost,
    Draws,
    Failure,
    Moduli,
    Plan,
    Refusal,
    Root,
    SetBounds,
    Triple,
    Verdict,
)
from .stream import Primes, Stream

if TYPE_CHECKING:
    from .channel import Tls
    from .client import Client

__version__ = "0.3.0"

_local_api = _Local()
find_root = _local_api.find_root
generate = _local_api.generate
generate_array = _local_api.generate_array
list_primes = _local_api.list_primes
moduli = _local_api.moduli
plan = _local_api.plan
root = _local_api.root
verify = _local_api.verify
verify_all = _local_api.verify_all
# This hides the submodule, which has been imported above, and so will not come
# back. Programs still reach its class as primeap.stream.Stream.
stream = _local_api.stream
vars(_Local.stream).update(Stream=Stream)

__all__ = [
    "Batch",
    "Bound",
    "BusyError",
    "CertifiedPrime",
    "Client",
    "Cost",
    "DeadlineError",
    "Draws",
    "Error",
    "Failure",
    "InvalidArgumentError",
    "MissingLibraryError",
    "Moduli",
    "OutdatedServerError",
    "Plan",
    "Primes",
    "RangeExhaustedError",
    "Refusal",
    "Root",
    "SearchFailedError",
    "SetBounds",
    "Stream",
    "Tls",
    "Triple",
    "UnavailableError",
    "UnknownParameterError",
    "Verdict",
    "find_root",
    "generate",
    "generate_array",
    "is_prime",
    "list_primes",
    "moduli",
    "next_prime",
    "plan",
    "root",
    "stream",
    "verify",
    "verify_all",
]


def __getattr__(name: str) -> Any:
    """Loads gRPC and Protobuf only for the names that need them."""
    if name not in ("Client", "Tls", "channel", "client", "v1"):
        raise AttributeError(f"module 'primeap' has no attribute {name!r}")
    client = importlib.import_module(".client", __name__)
    globals().update(Client=client.Client, Tls=client.Tls)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
