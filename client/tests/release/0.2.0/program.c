/* A program for version 0.2.0 of the C library, which calls every function and
 * checks itself. It sees only the declarations of that version. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "primeap.h"

#define CHECK(condition) Check(condition, #condition)
#define OK(call) Check((call) == PRIMEAP_OK, #call)
#define TEXTS(...) ((const char*[]){__VA_ARGS__, NULL})

static void Check(int holds, const char* claim) {
  if (holds) return;
  fprintf(stderr, "false: %s\n", claim);
  abort();
}

static int Has(const primeap_table* table, size_t row, const char* name,
               const char* expected) {
  char text[64];
  return primeap_table_text(table, row, name, text, sizeof text) != 0 &&
         strcmp(text, expected) == 0;
}

static int Always(void* unused) { return unused == NULL; }

static void Generate(primeap_context* context) {
  primeap_plan* plan;
  primeap_table* table;
  uint64_t words[3];
  OK(primeap_plan_new(context, TEXTS("order", "2^14", "q_bits", "20"), &plan));
  const primeap_table* head = primeap_plan_table(plan);
  CHECK(Has(head, PRIMEAP_HEAD, "q_max", "1048575"));
  CHECK(Has(head, PRIMEAP_HEAD, "composite.basis", "proven"));
  CHECK(Has(head, PRIMEAP_HEAD, "distinct_rule.primes", "5"));

  OK(primeap_generate(context, plan, "a", 0, 0, 9, &table));
  CHECK(primeap_table_words(table, 0, 1, "p,q,omega", 1, words) == 1);
  CHECK(words[0] == 16384 && words[1] == 638977 && words[2] == 278655);
  primeap_table_free(table);
  OK(primeap_generate_distinct(context, plan, "a", 1, 0, 5, &table));
  CHECK(primeap_table_rows(table) == 5 && Has(table, 4, "q", "786433"));
  primeap_table_free(table);
  CHECK(primeap_generate_distinct(context, plan, "a", 1, 0, 6, &table) ==
        PRIMEAP_EXHAUSTED);
  primeap_plan_free(plan);

  OK(primeap_moduli(context,
                    TEXTS("order", "1", "q_bits", "62", "product_bits", "200"),
                    "a", 0, &table));
  CHECK(Has(table, 3, "q", "2600631219396864037"));
  CHECK(Has(table, PRIMEAP_HEAD, "bounds.composite.at_most", "0"));
  primeap_table_free(table);
}

static void List(primeap_context* context) {
  primeap_list* list;
  primeap_table* table;
  uint64_t total;
  OK(primeap_list_new(context, TEXTS("order", "2^14", "q_bits", "20"), &list));
  CHECK(Has(primeap_list_table(list), PRIMEAP_HEAD, "order", "16384"));
  OK(primeap_list_next(context, list, &table));
  CHECK(Has(table, 0, "q", "557057"));
  primeap_table_free(table);
  primeap_list_free(list);
  OK(primeap_list_total(context, TEXTS("q_max", "1e6"), &total));
  CHECK(total == 78498);

  primeap_context_set_cancel(context, Always, NULL);
  CHECK(primeap_list_total(context, TEXTS("q_max", "1e9"), &total) ==
        PRIMEAP_CANCELLED);
  primeap_context_set_cancel(context, NULL, NULL);
}

static void RootAndVerify(primeap_context* context) {
  primeap_table* table;
  char json[512];
  OK(primeap_root(context, TEXTS("q", "3329", "order", "256"), &table));
  CHECK(primeap_table_json(table, 0, json, sizeof json) <= sizeof json);
  CHECK(strstr(json, "\"omega\":\"17\"") != NULL);
  primeap_table_free(table);
  CHECK(primeap_root(context, TEXTS("q", "3329", "order", "512"), &table) ==
        PRIMEAP_INVALID);
  CHECK(strstr(primeap_error_message(context), "order") != NULL);
  CHECK(Has(primeap_error_details(context), PRIMEAP_HEAD, "field", "order"));

  OK(primeap_verify(context, NULL, "p,q,omega",
                    TEXTS("11", "23", "2", "11", "23", "5"), 2, &table));
  CHECK(Has(table, 0, "valid", "true"));
  CHECK(Has(table, 1, "defect", "wrong_order"));
  primeap_table_free(table);
  OK(primeap_describe(context, "root", &table));
  CHECK(Has(table, 0, "kind", "integer"));
  primeap_table_free(table);
}

int main(void) {
  primeap_context* context = primeap_context_new();
  CHECK(strchr(primeap_version(), '.') != NULL);
  primeap_context_set_threads(context, 2);
  Generate(context);
  List(context);
  RootAndVerify(context);
  primeap_context_free(context);
  return 0;
}
