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
  PRIMEAP_INVALID = 1,
  PRIMEAP_CANCELLED = 2,
  PRIMEAP_EXHAUSTED = 3,
  PRIMEAP_NO_MEMORY = 4,
  PRIMEAP_INTERNAL = 5
} primeap_code;
const char* primeap_version(void);
primeap_context* primeap_context_new(void);
void primeap_context_free(primeap_context* context);
void primeap_context_set_threads(primeap_context* context, unsigned threads);
void primeap_context_set_cancel(primeap_context* context,
                                int (*cancel)(void* data), void* data);
const char* primeap_error_message(const primeap_context* context);
const primeap_table* primeap_error_details(const primeap_context* context);
#define PRIMEAP_HEAD ((size_t)-1)
size_t primeap_table_rows(const primeap_table* table);
size_t primeap_table_text(const primeap_table* table, size_t row,
                          const char* name, char* buffer, size_t size);
size_t primeap_table_json(const primeap_table* table, size_t row, char* buffer,
                          size_t size);
size_t primeap_table_words(const primeap_table* table, size_t first_row,
                           size_t rows, const char* names, size_t width,
                           uint64_t* buffer);
void primeap_table_free(primeap_table* table);
primeap_code primeap_describe(primeap_context* context, const char* task,
                              primeap_table** parameters);
primeap_code primeap_plan_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_plan** plan);
void primeap_plan_free(primeap_plan* plan);
const primeap_table* primeap_plan_table(const primeap_plan* plan);
primeap_code primeap_generate(primeap_context* context,
                              const primeap_plan* plan, const char* seed,
                              size_t seed_size, uint64_t first_index,
                              size_t count, primeap_table** results);
primeap_code primeap_generate_distinct(primeap_context* context,
                                       const primeap_plan* plan,
                                       const char* seed, size_t seed_size,
                                       uint64_t first_index, size_t count,
                                       primeap_table** triples);
primeap_code primeap_moduli(primeap_context* context,
                            const char* const* parameters, const char* seed,
                            size_t seed_size, primeap_table** triples);
primeap_code primeap_list_new(primeap_context* context,
                              const char* const* parameters,
                              primeap_list** list);
void primeap_list_free(primeap_list* list);
const primeap_table* primeap_list_table(const primeap_list* list);
primeap_code primeap_list_next(primeap_context* context, primeap_list* list,
                               primeap_table** primes);
primeap_code primeap_list_total(primeap_context* context,
                                const char* const* parameters, uint64_t* total);
primeap_code primeap_root(primeap_context* context,
                          const char* const* parameters, primeap_table** root);
primeap_code primeap_verify(primeap_context* context,
                            const char* const* parameters, const char* names,
                            const char* const* cells, size_t rows,
                            primeap_table** verdicts);
#ifdef __cplusplus
}
#endif
#endif
