"""Code generated from primeap.proto by regenerate.sh."""
