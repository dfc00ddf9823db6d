/* Sharing PARI, GMP and the C library with a host program, such as Sage or cypari2. */

#define _GNU_SOURCE
#include "binding.h"

#include <pthread.h>
#include <signal.h>

static int host_started_pari;
static __thread int in_session;

/* PARI has one pair of streams for all threads, and a host's call into Python, which our threads
 * must not do. So the host's streams are wrapped: silent on our threads, and its own elsewhere. */
#define WRAPPED_STREAM(name)                                                                       \
  static PariOUT *host_##name;                                                                     \
  static void name##_character(char c) { if (!in_session) host_##name->putch(c); }                 \
  static void name##_text(const char *text) { if (!in_session) host_##name->puts(text); }          \
  static void name##_flush(void) { if (!in_session) host_##name->flush(); }                        \
  static PariOUT wrapped_##name = {name##_character, name##_text, name##_flush};
WRAPPED_STREAM(output)
WRAPPED_STREAM(errors)

/* Two more settings are global, and are ours while any session runs: factors are proved prime, and
 * PARI starts no threads, which an interruption would leave behind. */
static pthread_mutex_t settings = PTHREAD_MUTEX_INITIALIZER;
static long sessions;
static ulong host_threads;
static int host_proves_factors;

static void lock_settings(void) { pthread_mutex_lock(&settings); }
static void unlock_settings(void) { pthread_mutex_unlock(&settings); }
static void restore_settings(void) {
  pari_mt_nbthreads = host_threads, factor_proven = host_proves_factors;
}

/* The sessions' threads are not copied into a child process. */
static void forget_sessions(void) {
  if (sessions) restore_settings();
  sessions = 0;
  unlock_settings();
}

void host_lend(void) {
  in_session = 1;
  lock_settings();
  if (!sessions++) host_threads = pari_mt_nbthreads, host_proves_factors = factor_proven;
  pari_mt_nbthreads = 1, factor_proven = 1;
  if (pariOut != &wrapped_output) host_output = pariOut, pariOut = &wrapped_output;
  if (pariErr != &wrapped_errors) host_errors = pariErr, pariErr = &wrapped_errors;
  unlock_settings();
}

void host_return(void) {
  lock_settings();
  if (!--sessions) restore_settings();
  unlock_settings();
}

#if defined(__linux__) && defined(__x86_64__)
#define NEXT_INSTRUCTION(state) ((state)->uc_mcontext.gregs[REG_RIP])
#elif defined(__linux__) && defined(__aarch64__)
#define NEXT_INSTRUCTION(state) ((state)->uc_mcontext.pc)
#endif

/* From gmp.h, which need not be installed. */
void __gmp_get_memory_functions(void *(**)(size_t), void *(**)(void *, size_t, size_t),
                                void (**)(void *, size_t));

#ifdef NEXT_INSTRUCTION
#include <link.h>

/* A segment of machine code, and one function in it. */
static struct code { ulong function, start, length; } pari_code, gmp_code;

static int find_segment(struct dl_phdr_info *object, size_t size, void *data) {
  struct code *code = data;
  (void)size;
  for (int i = 0; i < object->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = object->dlpi_phdr + i;
    ulong start = object->dlpi_addr + segment->p_vaddr;
    if (segment->p_type == PT_LOAD && code->function - start < segment->p_memsz)
      code->start = start, code->length = segment->p_memsz;
  }
  return code->length != 0;
}

static void find_code(void) {
  pari_code.function = (ulong)pari_err, gmp_code.function = (ulong)__gmp_get_memory_functions;
  dl_iterate_phdr(find_segment, &pari_code);
  dl_iterate_phdr(find_segment, &gmp_code);
}

/* PARI's and GMP's own instructions hold no lock. An allocator may, whoever installed it. */
int host_may_be_left(void *state) {
  ulong at = NEXT_INSTRUCTION((ucontext_t *)state);
  return at - pari_code.start < pari_code.length || at - gmp_code.start < gmp_code.length;
}
#else
static void *(*allocator_of_pari)(size_t);

static void find_code(void) {
  if (!host_started_pari) __gmp_get_memory_functions(&allocator_of_pari, NULL, NULL);
}

/* Only PARI's own allocator says when it is running. Under another, a call runs to its end. */
int host_may_be_left(void *state) {
  void *(*allocator)(size_t);
  (void)state;
  __gmp_get_memory_functions(&allocator, NULL, NULL);
  return allocator == allocator_of_pari;
}
#endif

void host_start(void) {
  host_started_pari = functions_hash != NULL;
  if (!host_started_pari) pari_init_opts(1 << 20, 1 << 16, INIT_DFTm);
  find_code();
  pthread_atfork(lock_settings, unlock_settings, forget_sessions);
}
