/* The C interface of primeap, in libprimeap.so. It is plain C99.
 *
 *   cc program.c $(pkg-config --cflags --libs primeap)
 *
 *   primeap_context* context = primeap_context_new();
 *   const char* parameters[] = {"q", "3329", "order", "256", NULL};
 *   primeap_table* root;
 *   char omega[32];
 *   if (primeap_root(context, parameters, &root) != PRIMEAP_OK) {
 *     puts(primeap_error_message(context));
 *   } else if (primeap_table_text(root, 0, "omega", omega, sizeof omega)) {
 *     puts(omega);
 *   }
 *   primeap_table_free(root);
 *   primeap_context_free(context);
 *
 * PARAMETERS are an array of names and values in turn, which ends with NULL.
 * NULL itself is an empty array. The names are those of primeap.proto, and
 * primeap_describe lists them. A value is text as a person would type it: "62",
 * "2^61-1", "0xff", "2^-40", "proven", "true". A later value replaces an
 * earlier one of the same name or range, except that "avoid" accumulates, and
 * "" restores the default.
 *
 * ANSWERS are tables. A row has cells by name, and lacks those that do not
 * apply to it. The row PRIMEAP_HEAD has what holds for the whole table. The
 * names are again those of primeap.proto, with dots between the levels, as in
 * "failure.at_most". Enumerations are lower-case words. Later versions may add
 * parameters, cells and words, with no change to this header.
 *
 * ERRORS are a code, and a message in the context. After one, the handle that
 * was to be made is NULL. No function throws, prints, handles a signal or keeps
 * a pointer that it was given. Sizes are limited so that arithmetic needs
 * little memory; if even that runs out, GMP ends the process. Any other memory
 * that runs out is PRIMEAP_NO_MEMORY.
 *
 * A CALL needs 256 KiB of its thread's stack. It gives the same answer under
 * any rounding mode, flush-to-zero and traps. It leaves those as it found them,
 * and MPFR's state too, and a callback runs under them.
 *
 * THREADS may share plans and tables, which never change. A context or a list
 * serves one thread at a time. The library starts threads only if a context
 * asks for them, and they end before the call returns. Its only state is caches
 * that change no result. The child of a fork may go on using the library, and
 * every handle but a context or list that another thread was using.
 *
 * Each handle has a function that frees it, and accepts NULL. No handle depends
 * on another, so they may be freed in any order.
 */

#ifndef PRIMEAP_PRIMEAP_H_
#define PRIMEAP_PRIMEAP_H_

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct primeap_context primeap_context;
typedef struct primeap_table primeap_table;
typedef struct primeap_plan primeap_plan;
typedef struct primeap_list primeap_list;

typedef enum primeap_code {
  PRIMEAP_OK = 0,
  PRIMEAP_INVALID = 1,   /* The same call would fail again. */
  PRIMEAP_CANCELLED = 2, /* The context's callback said to stop. */
  PRIMEAP_EXHAUSTED = 3, /* The search found too few different q. */
  PRIMEAP_NO_MEMORY = 4,
  PRIMEAP_INTERNAL = 5
} primeap_code;

/* Of the library that is loaded, such as "0.3.0". */
const char* primeap_version(void);

/* ---- Contexts: how calls run, and why the last one failed ---- */

/* NULL only if memory has run out. Any call refuses a NULL context. */
primeap_context* primeap_context_new(void);
void primeap_context_free(primeap_context* context);

/* How many threads, the caller's included, may share generating, listing and
 * verifying: 1 by default, and at most 1,024. It changes no result. */
void primeap_context_set_threads(primeap_context* context, unsigned threads);

/* Long work calls cancel(data) on the caller's thread, at first and then about
 * every 20 ms, and stops if it returns other than 0. It must return, and must
 * not use this context. It is the one pointer that is kept; NULL removes it. */
void primeap_context_set_cancel(primeap_context* context,
                                int (*cancel)(void* data), void* data);

/* Such as "epsilon: must lie in (0, 1/2]; try epsilon = 2^-40", or "" if the
 * last call went well. It is valid until the context's next call. */
const char* primeap_error_message(const primeap_context* context);

/* The same in parts, valid as long, and not to be freed. Its head may have
 * "field", "reason", and a "suggestions.NAME" for each parameter to change. */
const primeap_table* primeap_error_details(const primeap_context* context);

/* ---- Tables ---- */

#define PRIMEAP_HEAD ((size_t)-1)

size_t primeap_table_rows(const primeap_table* table);

/* Returns the size of a cell's text, its NUL included, or 0 if there is no such
 * cell. Copies the text to `buffer` if that has the size, and else "". Whole
 * numbers are in decimal. */
size_t primeap_table_text(const primeap_table* table, size_t row,
                          const char* name, char* buffer, size_t size);

/* The same for all the cells of a row, as one JSON object of strings. */
size_t primeap_table_json(const primeap_table* table, size_t row, char* buffer,
                          size_t size);

/* Copies whole numbers, fast. `names` are cells, with commas: "p,q,omega". For
 * each of `rows` rows from `first_row`, each of them becomes `width` words,
 * least significant first. So `buffer` must hold rows * names * width words.
 *
 * Returns the least width that would do, which is 1 or more. If that is above
 * `width`, the buffer's contents are of no use; a width of 0 only measures.
 * Returns 0 if a row is missing, or a cell is missing or no whole number.
 *
 * In a table of triples, a FAIL has 0 for p, q and omega, and "step",
 * "p_evidence" and "q_evidence" give their numbers in primeap.proto, or 0. */
size_t primeap_table_words(const primeap_table* table, size_t first_row,
                           size_t rows, const char* names, size_t width,
                           uint64_t* buffer);

void primeap_table_free(primeap_table* table);

/* A row for each parameter of the task "generate", "moduli", "list", "root" or
 * "verify", with its "name", "help" and "kind": "switch", "count", "integer",
 * "integers", "real" or "choice". It may have an "example", "choices" such as
 * "a|b", and a "oneof", which the parameters of one range share. */
primeap_code primeap_describe(primeap_context* context, const char* task,
                              primeap_table** parameters);

/* ---- Random triples ---- */

/* Checks the parameters of "generate", and works out ranges and bounds. That
 * costs more than a word-size triple, so keep the plan. */
primeap_code primeap_plan_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_plan** plan);
void primeap_plan_free(primeap_plan* plan);

/* A table that is part of the plan, and not to be freed. Its head has the
 * fields of the message Plan, such as "q_max", "budget.q", "failure.at_most"
 * and "failure.basis", those of "distinct_rule", and an "extras.NAME" that
 * describes each extra cell of its triples. */
const primeap_table* primeap_plan_table(const primeap_plan* plan);

/* A row for each of `count` indexes from `first_index`. It depends on the plan,
 * the seed and its index alone, so a long run can be cut into calls anywhere.
 * One table holds at most 4 GiB.
 *
 * The seed has `seed_size` bytes, from 1 to 256, or ends with a NUL if that is
 * 0. NULL draws a random one. The head has it as "seed".
 *
 * A row has "index", "attempts", "draws.p", "draws.q" and "draws.omega". The
 * paper's FAIL is no error, but a row with "step" and "advice". A triple has
 * "p", "q", "omega", "p_evidence", "q_evidence" and the extras that the plan
 * asks for. With an order, both "order" and "p" hold it. */
primeap_code primeap_generate(primeap_context* context,
                              const primeap_plan* plan, const char* seed,
                              size_t seed_size, uint64_t first_index,
                              size_t count, primeap_table** results);

/* The same, but skips FAILs and repeats of a q, and goes on to later indexes
 * until it has `count` triples, or is PRIMEAP_EXHAUSTED. */
primeap_code primeap_generate_distinct(primeap_context* context,
                                       const primeap_plan* plan,
                                       const char* seed, size_t seed_size,
                                       uint64_t first_index, size_t count,
                                       primeap_table** triples);

/* Triples, as above, whose q all differ and have a product of at least
 * 2^product_bits. The head has "seed", the plan under "plan", and the fields of
 * the message SetBounds under "bounds". */
primeap_code primeap_moduli(primeap_context* context,
                            const char* const* parameters, const char* seed,
                            size_t seed_size, primeap_table** triples);

/* ---- Primes in sequence, and agreed roots ---- */

/* Begins a walk through the primes of a range and a progression. */
primeap_code primeap_list_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_list** list);
void primeap_list_free(primeap_list* list);

/* A table that is part of the list, and not to be freed. Its head has "order",
 * "composite.at_most" and "composite.basis". Safe primes have no one "order".
 */
const primeap_table* primeap_list_table(const primeap_list* list);

/* The next primes; a table with no rows marks the end. A row has "order", "q"
 * and "q_evidence", and the "omega", "generator" and "certificate" that were
 * asked for. After PRIMEAP_CANCELLED the walk can go on. */
primeap_code primeap_list_next(primeap_context* context, primeap_list* list,
                               primeap_table** primes);

/* How many primes such a list has. */
primeap_code primeap_list_total(primeap_context* context,
                                const char* const* parameters, uint64_t* total);

/* One row, for the parameters "q" and "order" (q - 1 if absent): "order", "q",
 * "omega", "q_evidence", the bound "composite", and perhaps "generator". */
primeap_code primeap_root(primeap_context* context,
                          const char* const* parameters, primeap_table** root);

/* ---- One number at a time ---- */

/* Here a number is `width` words, least significant first, and at most these.
 */
#define PRIMEAP_MOST_WORDS 256

/* Sets is_prime[i] to 1 or 0 for each of `count` numbers, which lie one after
 * another. As primeap_verify does by default, it is exact below 2^64, and from
 * there passes a composite, however chosen, with a chance of at most 2^-64. */
primeap_code primeap_is_prime(primeap_context* context, const uint64_t* numbers,
                              size_t count, size_t width, uint8_t* is_prime);

/* Writes the least prime above n to `prime`, which has room for
 * PRIMEAP_MOST_WORDS, and its number of words to `*prime_width`. `conditions`
 * are a list's parameters "order", "q_residue", "q_modulus" and "safe". */
primeap_code primeap_next_prime(primeap_context* context,
                                const char* const* conditions,
                                const uint64_t* n, size_t width,
                                uint64_t* prime, size_t* prime_width);

/* ---- Verifying, and certificates ---- */

/* Checks anyone's claims. `names` are the columns of `cells`, with commas, from
 * the fields of the message Claim: "q", and any of "p" or "order", "omega",
 * "safe" ("true" or "false"), "generator", "certificate", "two_adic_root" and
 * "lifted_omega". `cells` has the texts of `rows` rows, one after another, with
 * NULL where a row does not state that. All that a row states is checked.
 *
 * A false claim is no error. Each row of the answer has the fields of the
 * message Verdict: "valid" is "true" or "false". With the parameter
 * "certificate", a valid one has a "certificate" that proves it. As words, the
 * column "valid" has 1 or 0, and "same_as" has a row, this or an earlier one,
 * whose verdict is the same. */
primeap_code primeap_verify(primeap_context* context,
                            const char* const* parameters, const char* names,
                            const char* const* cells, size_t rows,
                            primeap_table** verdicts);

#ifdef __cplusplus
}
#endif

#endif /* PRIMEAP_PRIMEAP_H_ */
