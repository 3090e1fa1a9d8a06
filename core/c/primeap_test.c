/* The C interface, from C99. The argument names the test to run. */

#define _POSIX_C_SOURCE 200809L

#include <primeap/primeap.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define TEXTS(...) ((const char* const[]){__VA_ARGS__, NULL})
#define CHECK(condition) Check(condition, #condition, __LINE__)
#define OK(call) CHECK((call) == PRIMEAP_OK)

static primeap_context* context;

static void Check(int holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s\n", line, condition);
  _exit(1);
}

static int Has(const primeap_table* table, size_t row, const char* name,
               const char* expected) {
  char text[64];
  return primeap_table_text(table, row, name, text, sizeof text) ==
             strlen(expected) + 1 &&
         strcmp(text, expected) == 0;
}

static int Refuses(primeap_code code, const char* field) {
  return code == PRIMEAP_INVALID &&
         strncmp(primeap_error_message(context), field, strlen(field)) == 0 &&
         Has(primeap_error_details(context), PRIMEAP_HEAD, "field", field);
}

static primeap_plan* Plan(const char* const* parameters) {
  primeap_plan* plan;
  OK(primeap_plan_new(context, parameters, &plan));
  return plan;
}

static int IsRoot(const uint64_t triple[3]) {
  __extension__ unsigned __int128 power = 1, base = triple[2];
  for (uint64_t exponent = triple[0]; exponent > 0; exponent /= 2) {
    if (exponent % 2) power = power * base % triple[1];
    base = base * base % triple[1];
  }
  return triple[2] > 1 && power == 1;
}

static void Triples(void) {
  primeap_plan* plan = Plan(TEXTS("q_bits", "62"));
  primeap_table *all, *again;
  uint64_t words[100][3], other[3];
  char seed[65];
  CHECK(Has(primeap_plan_table(plan), PRIMEAP_HEAD, "p_max", "2147483647"));
  OK(primeap_generate(context, plan, "42", 0, 0, 1, &all));
  CHECK(Has(all, 0, "p", "1516079359"));
  primeap_table_free(all);

  OK(primeap_generate(context, plan, NULL, 0, 0, 100, &all));
  CHECK(primeap_table_words(all, 0, 100, "p,q,omega", 1, words[0]) == 1);
  for (int i = 0; i < 100; ++i) CHECK(IsRoot(words[i]));
  CHECK(primeap_table_text(all, PRIMEAP_HEAD, "seed", seed, 65) == 65);
  OK(primeap_generate(context, plan, seed, 64, 99, 1, &again));
  CHECK(primeap_table_words(again, 0, 1, "p,q,omega", 1, other) == 1);
  CHECK(memcmp(other, words[99], sizeof other) == 0);
  primeap_table_free(all);
  primeap_table_free(again);
  primeap_plan_free(plan);

  plan = Plan(TEXTS("p", "47", "q_max", "282"));
  OK(primeap_generate(context, plan, "a", 0, 0, 1, &all));
  primeap_plan_free(plan); /* A table outlives its plan. */
  CHECK(Has(all, 0, "step", "q") && !primeap_table_text(all, 0, "q", NULL, 0));
  CHECK(primeap_table_words(all, 0, 1, "q,step,q_evidence", 1, other) == 1);
  CHECK(other[0] == 0 && other[1] == 2 && other[2] == 0);
  primeap_table_free(all);

  plan = Plan(TEXTS("p", "11", "q_max", "100"));
  OK(primeap_generate_distinct(context, plan, "a", 0, 0, 3, &all));
  CHECK(primeap_table_words(all, 0, 3, "q", 1, other) == 1);
  CHECK(other[0] * other[1] * other[2] == 23 * 67 * 89);
  CHECK(primeap_generate_distinct(context, plan, "a", 0, 0, 4, &again) ==
        PRIMEAP_EXHAUSTED);
  primeap_table_free(all);
  primeap_plan_free(plan);
}

static void Tables(void) {
  primeap_table* root;
  uint64_t words[5] = {9, 9, 9, 9, 9};
  char text[200] = "x";
  OK(primeap_root(context, TEXTS("q", "2^89-1", "order", "2"), &root));
  CHECK(primeap_table_rows(root) == 1);
  CHECK(primeap_table_text(root, 0, "q", text, 27) == 28 && *text == '\0');
  CHECK(Has(root, 0, "q", "618970019642690137449562111"));
  CHECK(primeap_table_text(root, 1, "q", text, sizeof text) == 0);
  CHECK(primeap_table_text(root, 0, "p", text, sizeof text) == 0);
  CHECK(primeap_table_json(root, 0, text, sizeof text) == strlen(text) + 1);
  CHECK(strncmp(text, "{\"order\":\"2\",\"q\":\"6189", 22) == 0);

  CHECK(primeap_table_words(root, 0, 1, "order,q", 0, NULL) == 2);
  CHECK(primeap_table_words(root, 0, 1, "order,q", 1, words) == 2);
  CHECK(words[2] == 9);
  CHECK(primeap_table_words(root, 0, 1, "order,q", 2, words) == 2);
  CHECK(words[0] == 2 && words[1] == 0 && words[2] == UINT64_MAX);
  CHECK(words[3] == (1 << 25) - 1 && words[4] == 9);
  CHECK(primeap_table_words(root, 0, 1, "q_evidence", 2, words) == 0);
  CHECK(primeap_table_words(root, 0, 2, "q", 2, words) == 0);
  CHECK(primeap_table_words(root, PRIMEAP_HEAD, 2, "q", 2, words) == 0);
  primeap_table_free(root);
}

static void Errors(void) {
  primeap_plan* plan = Plan(NULL);
  primeap_plan* none = plan;
  primeap_table* table;
  CHECK(Refuses(primeap_plan_new(context, TEXTS("epsilon", "2"), &none),
                "epsilon"));
  CHECK(none == NULL && Has(primeap_error_details(context), PRIMEAP_HEAD,
                            "suggestions.epsilon", "2^-40"));
  CHECK(Refuses(primeap_plan_new(context, TEXTS("p", "x"), &none), "p"));
  CHECK(Refuses(primeap_plan_new(context, TEXTS("p"), &none), "parameters"));
  CHECK(primeap_plan_new(context, TEXTS("qbits", "9"), &none) != PRIMEAP_OK);
  CHECK(strstr(primeap_error_message(context), "qbits") != NULL);
  CHECK(Refuses(primeap_generate(context, plan, "a", 0, 0, SIZE_MAX, &table),
                "count"));
  CHECK(Refuses(primeap_generate(context, plan, "", 0, 0, 1, &table), "seed"));
  CHECK(Refuses(primeap_generate(context, NULL, "a", 0, 0, 1, &table), "plan"));
  CHECK(Refuses(primeap_list_next(context, NULL, &table), "list"));
  CHECK(Refuses(primeap_describe(context, NULL, &table), "task"));
  CHECK(primeap_plan_new(context, NULL, NULL) == PRIMEAP_INVALID);
  CHECK(primeap_plan_new(NULL, NULL, &none) == PRIMEAP_INVALID);
  CHECK(primeap_table_rows(primeap_plan_table(NULL)) == 0);

  OK(primeap_generate(context, plan, "a", 0, 0, 0, &table));
  CHECK(*primeap_error_message(context) == '\0' && !primeap_table_rows(table));
  primeap_table_free(table);
  primeap_plan_free(plan);
}

/* Counts its calls in `data`, and stops the work at the second. */
static int StopSoon(void* data) { return ++*(int*)data >= 2; }

static void Lists(void) {
  for (unsigned threads = 1; threads <= 3; threads += 2) {
    const char* const* range = TEXTS("q_max", "1e7");
    uint64_t total, listed = 0, first, last = 0;
    primeap_list* list;
    primeap_table* primes;
    int calls = 1;
    primeap_context_set_threads(context, threads);
    OK(primeap_list_total(context, range, &total));
    OK(primeap_list_new(context, range, &list));
    primeap_context_set_cancel(context, StopSoon, &calls);
    CHECK(primeap_list_next(context, list, &primes) == PRIMEAP_CANCELLED);
    primeap_context_set_cancel(context, NULL, NULL);
    for (size_t rows = 1; rows > 0; primeap_table_free(primes)) {
      OK(primeap_list_next(context, list, &primes));
      listed += rows = primeap_table_rows(primes);
      if (rows == 0) continue;
      CHECK(primeap_table_words(primes, 0, 1, "q", 1, &first) && first > last);
      CHECK(primeap_table_words(primes, rows - 1, 1, "q", 1, &last) == 1);
    }
    CHECK(total == 664579 && listed == total && last == 9999991);
    primeap_list_free(list);
  }
}

static void OneNumber(void) {
  enum { kCount = 100000 };
  static uint64_t numbers[kCount];
  static uint8_t is_prime[kCount];
  /* 2^127 - 1 and 2^127 + 1. */
  const uint64_t wide[] = {UINT64_MAX, UINT64_MAX / 2, 1, UINT64_MAX / 2 + 1};
  uint64_t prime[PRIMEAP_MOST_WORDS], n = 100;
  size_t width, primes = 0;
  for (size_t i = 0; i < kCount; ++i) numbers[i] = i;
  primeap_context_set_threads(context, 3);
  OK(primeap_is_prime(context, numbers, kCount, 1, is_prime));
  for (size_t i = 0; i < kCount; ++i) primes += is_prime[i];
  CHECK(primes == 9592 && is_prime[99991]);
  OK(primeap_is_prime(context, wide, 2, 2, is_prime));
  CHECK(is_prime[0] == 1 && is_prime[1] == 0);
  CHECK(Refuses(primeap_is_prime(context, wide, 1, 0, is_prime), "width"));
  CHECK(Refuses(primeap_is_prime(context, wide, 1, 1, NULL), "is_prime"));

  OK(primeap_next_prime(context, TEXTS("safe", "true"), &n, 1, prime, &width));
  CHECK(width == 1 && prime[0] == 107);
  n = UINT64_MAX - 58; /* The last prime of one word. */
  OK(primeap_next_prime(context, NULL, &n, 1, prime, &width));
  CHECK(width == 2 && prime[0] == 13 && prime[1] == 1);
  CHECK(primeap_next_prime(context, TEXTS("count", "2"), &n, 1, prime,
                           &width) == PRIMEAP_INVALID);
}

static void Moduli(void) {
  primeap_table* set;
  uint64_t q[2];
  OK(primeap_moduli(context,
                    TEXTS("order", "2^14", "q_bits", "20", "product_bits", "37",
                          "avoid", "557057", "avoid", "638977"),
                    "a", 0, &set));
  CHECK(primeap_table_rows(set) == 2);
  CHECK(primeap_table_words(set, 0, 2, "q", 1, q) == 1);
  CHECK(q[0] != q[1] && q[0] >= 737281 && q[1] >= 737281);
  CHECK(Has(set, PRIMEAP_HEAD, "plan.order", "16384"));
  CHECK(Has(set, PRIMEAP_HEAD, "bounds.composite.at_most", "0"));
  primeap_table_free(set);
}

static void Verify(void) {
  const char* cells[] = {"11",   NULL, "23", "2", "256",    NULL,
                         "3329", "17", NULL, "1", "2^89-1", "1"};
  primeap_table *verdicts, *checked;
  char proof[4000];
  OK(primeap_verify(context, TEXTS("certificate", "true"), "p,order,q,omega",
                    cells, 3, &verdicts));
  CHECK(Has(verdicts, 0, "valid", "true"));
  CHECK(Has(verdicts, 1, "defect", "p_not_prime"));
  CHECK(Has(verdicts, 1, "hint", "any_order"));
  CHECK(primeap_table_text(verdicts, 2, "certificate", proof, sizeof proof));
  OK(primeap_verify(
      context, NULL, "order,q,omega,certificate",
      TEXTS("1", "2^89-1", "1", proof, "1", "2^107-1", "1", proof), 2,
      &checked));
  CHECK(Has(checked, 0, "valid", "true"));
  CHECK(Has(checked, 1, "defect", "wrong_certificate"));
  primeap_table_free(verdicts);
  primeap_table_free(checked);
  CHECK(Refuses(primeap_verify(context, NULL, "p,q", cells + 2, 1, &checked),
                "triples[0].omega"));
  CHECK(Refuses(primeap_verify(context, NULL, "p,g", cells + 2, 1, &checked),
                "triples[0].g"));
}

static void Cancel(void) {
  primeap_plan* plan = Plan(TEXTS("q_bits", "4096")); /* For hours. */
  primeap_table* table;
  for (unsigned threads = 1; threads <= 3; threads += 2) {
    int calls = 0;
    primeap_context_set_threads(context, threads);
    primeap_context_set_cancel(context, StopSoon, &calls);
    CHECK(primeap_generate(context, plan, "a", 0, 0, 100000, &table) ==
          PRIMEAP_CANCELLED);
    CHECK(table == NULL && calls == 2);
  }
  primeap_plan_free(plan);
}

enum { kRows = 3001 };
static primeap_plan* shared_plan;

/* Writes (index, q) of kRows indexes, on 1 to 3 threads by the first word. */
static void* Fetch(void* buffer) {
  primeap_context* own = primeap_context_new();
  primeap_table* table;
  primeap_context_set_threads(own, *(uint64_t*)buffer);
  OK(primeap_generate(own, shared_plan, "a", 0, 5, kRows, &table));
  CHECK(primeap_table_words(table, 0, kRows, "index,q", 1, buffer) == 1);
  primeap_table_free(table);
  primeap_context_free(own);
  return NULL;
}

static void Threads(void) {
  static uint64_t words[3][2 * kRows] = {{1}, {2}, {3}};
  pthread_t threads[3];
  shared_plan = Plan(TEXTS("q_bits", "62"));
  for (int i = 0; i < 3; ++i) {
    CHECK(pthread_create(&threads[i], NULL, Fetch, words[i]) == 0);
  }
  for (int i = 0; i < 3; ++i) {
    CHECK(pthread_join(threads[i], NULL) == 0);
    CHECK(memcmp(words[i], words[0], sizeof words[0]) == 0);
  }
  primeap_plan_free(shared_plan);
}

/* Uses the core's caches, and their locks, over and over. */
static void UseManySizes(int first_bits, int end_bits) {
  primeap_context* own = primeap_context_new();
  for (int bits = first_bits; bits < end_bits; ++bits) {
    primeap_plan* plan;
    primeap_table* table;
    char text[16];
    snprintf(text, sizeof text, "%d", bits);
    OK(primeap_plan_new(own, TEXTS("q_bits", text), &plan));
    OK(primeap_generate(own, plan, "a", 0, 0, 1, &table));
    primeap_table_free(table);
    primeap_plan_free(plan);
  }
  primeap_context_free(own);
}

static void* Churn(void* unused) {
  UseManySizes(40, 640);
  return unused;
}

static void Fork(void) {
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, Churn, NULL) == 0);
  for (int i = 0; i < 100; ++i) {
    int status;
    const pid_t child = fork();
    if (child == 0) {
      alarm(60); /* Ends a child that waits for a lock for ever. */
      UseManySizes(130, 131);
      _exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child && status == 0);
  }
  CHECK(pthread_join(thread, NULL) == 0);
}

int main(int argc, char** argv) {
  static const struct {
    const char* name;
    void (*run)(void);
  } kTests[] = {{"Triples", Triples}, {"Tables", Tables},
                {"Errors", Errors},   {"Lists", Lists},
                {"Moduli", Moduli},   {"Verify", Verify},
                {"Cancel", Cancel},   {"Threads", Threads},
                {"Fork", Fork},       {"OneNumber", OneNumber}};
  for (size_t i = 0; argc == 2 && i < sizeof kTests / sizeof *kTests; ++i) {
    if (strcmp(argv[1], kTests[i].name) != 0) continue;
    context = primeap_context_new();
    kTests[i].run();
    primeap_context_free(context);
    return 0;
  }
  return 2;
}
