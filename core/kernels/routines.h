// The interface between the search and a kernel: operations on arrays of
// numbers, each number with its own modulus.
//
// Files compiled for a wide instruction set include this header, so it holds
// plain data and declarations only. An inline function here could be emitted
// with AVX-512 instructions and then be chosen by the linker for every caller.

#ifndef PRIMEAP_CORE_KERNELS_ROUTINES_H_
#define PRIMEAP_CORE_KERNELS_ROUTINES_H_

#include <cstddef>
#include <cstdint>

namespace primeap {

// A checkpoint as plain data. Exponentiating one vector of long numbers takes
// up to a second, so the loop calls `stops` now and then. Once that returns
// true it always does, and the outputs mean nothing.
struct Interruption {
  bool (*stops)(void* state);
  void* state;
};

// `count` numbers below 2^bits, one after another, each in `width` words with
// the least significant first.
struct Numbers {
  const uint64_t* words;
  size_t count;
  int width;
  int bits;
  const Interruption* interruption = nullptr;  // For work on these moduli.
};

// Trial division takes primes in groups. For a group's product M, it turns a
// number into a residue c of one word, which is that number times a power of 2
// modulo M. An odd prime of M divides both or neither.
//
// The number's limbs are taken in blocks, from the top. Each limb of a block is
// multiplied by its weight, and so is the residue so far. Montgomery steps,
// each of which divides by 2^word_bits modulo M, shrink the sum to a word.
struct SieveFormat {
  int limb_bits;
  int word_bits;
  int steps;
  uint64_t max_product;
};

inline constexpr int kSieveBlock = 16;

// With b = word_bits, a prime l divides c exactly if c inverse mod 2^b <=
// limit.
struct SievePrime {
  uint64_t inverse;  // 1 / l mod 2^b
  uint64_t limit;    // floor((2^b - 1) / l)
};

struct SieveGroup {
  uint64_t product;
  uint64_t negated_inverse;  // -1 / product mod 2^b
  uint64_t primes;           // How many.
  uint64_t one;              // The c of a long number that is 1 modulo product.
  // For limb i of a block, 2^(i limb_bits) mod product. Limb 0 needs none, so
  // its place has the residue's: 2^(kSieveBlock limb_bits + steps b).
  uint64_t weights[kSieveBlock];
};

// A kernel may read this many groups at once; the excess have no primes.
inline constexpr int kSieveGroupPadding = 4;

// The odd primes of an interval, in one format.
struct SieveStage {
  const SieveGroup* groups;
  size_t group_count;
  const SievePrime* primes;
  uint64_t largest_prime;
  // For safe primes: whether to divide (n - 1) / 2 by these primes too. One
  // residue serves both, as they divide that just if n is 1 modulo them.
  bool with_halves = false;
};

// Exponentiations base^exponent mod n. Bases and results are as wide as n, and
// exponents and orders have no more bits.
struct Powers {
  const uint64_t* bases;  // Each below its n.
  Numbers exponents;
  uint64_t* results;
  // Optional: is_root[i] says whether results[i]^orders[i] = 1.
  Numbers orders;
  uint8_t* is_root;
};

// The rest is what the sampler shares with a kernel that can make its draws in
// vectors.

// The place of an index within its batch.
using Slot = uint32_t;

// Where a value came from. Draws are numbered from 1 in each stream.
struct Origin {
  Slot slot;
  uint32_t draw;
};

// How far a slot has come in its stream.
struct Cursor {
  uint64_t top_mask;  // Of the last word of a try.
  uint64_t block;
  uint32_t words;  // In a try.
  uint32_t drawn;
};

// A kernel makes this many tries at once.
inline constexpr int kWordTries = 8;

// Tries of one word each, for some slots. A try x is the next random word under
// the slot's mask. If x < count, and the slot has not had its last draw, then
// first + step x is its next draw.
struct WordDraws {
  const Slot* slots;
  size_t slot_count;
  int tries;  // For each slot; a multiple of kWordTries.
  uint32_t last_draw;
  const uint64_t* random;
  // By slot.
  Cursor* cursors;
  const uint64_t* first;
  const uint64_t* step;
  const uint64_t* count;
  // With room for every try.
  uint64_t* values;
  Origin* origins;
};

// What a kernel does at one size. Each n is odd and at least 3. Verdicts are 0
// or 1.
struct KernelOperations {
  // How many numbers it works on at once. A call costs as much as one whose
  // count is rounded up to a multiple of this.
  int lanes;
  SieveFormat sieve_format;

  // 0 if n exceeds the stage's primes and one of them divides it. With halves:
  // if (n - 1) / 2 exceeds them, and one divides that or n.
  void (*sieve)(const Numbers& n, const SieveStage& stage, uint8_t* verdicts);
  // Whether 2^((n - 1) / 2) is 1 or -1 modulo n, as it is for every prime.
  void (*euler_test)(const Numbers& n, uint8_t* verdicts);
  // Whether n is a strong probable prime to its base, which is below n.
  void (*strong_test)(const Numbers& n, const uint64_t* bases,
                      uint8_t* verdicts);
  void (*power)(const Numbers& n, const Powers& powers);

  // Two more for numbers of one word, or null where plain loops are as fast.
  // Each returns how many values it leaves.
  size_t (*draw_words)(const WordDraws& draws);
  // Moves those whose verdict is 1 to the front.
  size_t (*keep_words)(uint64_t* values, Origin* origins,
                       const uint8_t* verdicts, size_t count);
  // AES-256 in place, under a key of 32 bytes, on blocks of two words. Null
  // where OpenSSL is as fast.
  void (*encrypt)(const uint8_t* key, uint64_t* words, size_t blocks);
};

// The routines for numbers below 2^bits. The vector ones must only be called,
// even to ask, on a CPU that has their instructions.
KernelOperations PortableRoutines(int bits);
KernelOperations Avx2Routines(int bits);
KernelOperations Avx512Routines(int bits);
KernelOperations IfmaRoutines(int bits);

// Scalar set-up that the vector kernels call; outputs are as wide as n.
// Writes 2^exponent mod n.
void PowersOfTwo(const Numbers& n, int exponent, uint64_t* residues);
// Writes d and s with n - 1 = d 2^s and d odd; s takes one word.
void SplitPredecessors(const Numbers& n, uint64_t* odd_parts, uint64_t* twos);

}  // namespace primeap

#endif  // PRIMEAP_CORE_KERNELS_ROUTINES_H_
