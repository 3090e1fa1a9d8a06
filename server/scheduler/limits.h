// What a server refuses. Each limit has a flag of the same name, and
// docs/operations.md lists them.

#ifndef PRIMEAP_SERVER_SCHEDULER_LIMITS_H_
#define PRIMEAP_SERVER_SCHEDULER_LIMITS_H_

#include <cstdint>

namespace primeap::server {

// The defaults suit a server that many callers share.
struct Limits {
  // Past these a call gets RESOURCE_EXHAUSTED: it may work later.
  uint32_t max_calls = 512;                // Open calls, stalled streams too.
  uint32_t max_queue = 256;                // Calls that wait for a worker.
  uint32_t max_buffered_bytes = 32 << 20;  // Of all calls, past their own.

  // Past these a call gets INVALID_ARGUMENT, with the name of the flag.
  uint32_t max_request_bytes = 1 << 20;
  uint32_t max_reply_bytes = 4 << 20;  // What a default client accepts.
  uint32_t max_digits = 8192;          // Characters in one number.
  uint32_t max_q_bits = 16384;
  uint32_t max_aprcl_bits = 4096;  // For proven mode, whatever its method.
  uint32_t max_certificate_bits = 4096;
  uint32_t max_lift_bits = 1 << 20;
  uint32_t max_verify_triples = 10000;
  uint32_t max_product_bits = 1 << 20;  // Of a set of moduli.
  uint32_t max_avoid = 10000;           // Numbers that they must not divide.
  uint32_t max_density_bits = 24;
  uint32_t max_total_candidates = 4'000'000'000;

  // Past this a unary call gets DEADLINE_EXCEEDED; 0 means no limit.
  double max_unary_seconds = 300;

  // Past these a call whose caller keeps it waiting gets UNAVAILABLE.
  double min_stall_seconds = 2;     // But only if its room is needed.
  double max_stall_seconds = 300;   // For a reader; 0 means no limit.
  double max_request_seconds = 10;  // For its request; 0 means no limit.

  // False if there is only one caller, who may stall for as long as it likes.
  bool is_shared = true;

  // Whether the limits on q and on the lift have flags for a refusal to name.
  bool has_flags = true;

  // For a server in its only caller's process, where slow work delays nobody
  // else: no cap on time or stalls, or on the experiment beyond the core's.
  static Limits Embedded() {
    Limits limits;
    limits.is_shared = false;
    limits.has_flags = false;
    limits.max_digits = UINT32_MAX;
    limits.max_reply_bytes = 64 << 20;  // What our own clients accept.
    limits.max_product_bits = UINT32_MAX;
    limits.max_density_bits = UINT32_MAX;
    limits.max_unary_seconds = 0;
    return limits;
  }
};

}  // namespace primeap::server

#endif  // PRIMEAP_SERVER_SCHEDULER_LIMITS_H_
