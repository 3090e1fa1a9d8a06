/* Makes the same three triples as with_core.cc, through the C interface.
 *
 *   cc with_c.c $(pkg-config --cflags --libs primeap)
 */

#include <inttypes.h>
#include <primeap/primeap.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  const char* parameters[] = {"q_bits", "62", NULL};
  primeap_context* context = primeap_context_new();
  primeap_plan* plan = NULL;
  primeap_table* results = NULL;
  primeap_code code = primeap_plan_new(context, parameters, &plan);
  if (code == PRIMEAP_OK) {
    code = primeap_generate(context, plan, "job-1", /*seed_size=*/0,
                            /*first_index=*/0, /*count=*/3, &results);
  }

  if (code == PRIMEAP_OK) {
    uint64_t triples[3][3];
    char failure[32];
    primeap_table_words(results, 0, 3, "p,q,omega", 1, &triples[0][0]);
    for (int i = 0; i < 3; ++i) {
      const uint64_t* triple = triples[i];
      if (triple[1] == 0) {
        puts("FAIL");
      } else {
        printf("%" PRIu64 " %" PRIu64 " %" PRIu64 "\n", triple[0], triple[1],
               triple[2]);
      }
    }
    primeap_table_text(primeap_plan_table(plan), PRIMEAP_HEAD,
                       "failure.at_most", failure, sizeof failure);
    printf("chance of FAIL: %g\n", atof(failure));
  } else {
    fprintf(stderr, "%s\n", primeap_error_message(context));
  }

  primeap_table_free(results);
  primeap_plan_free(plan);
  primeap_context_free(context);
  return code != PRIMEAP_OK;
}
