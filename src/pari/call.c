/* Starting PARI, calling one operation, and turning its errors into a status.
 *
 * Every longjmp, whether from an error or from an interruption, lands in stabgen_call, so none
 * crosses a Rust frame. wire.rs describes the words in which values travel. */

#include "binding.h"

#include <signal.h>
#include <stdio.h>

enum { LIST, NATURAL, NEGATIVE, HANDLE };
enum { DONE, INTERRUPTED, OUT_OF_MEMORY, TOO_LARGE, FAILED };

static const size_t FIRST_STACK = 8 << 20;

static __thread volatile sig_atomic_t interruptible;
static __thread struct pari_thread thread;
static struct pari_global_state fresh_state;

/* Where it is not safe to leave, nothing happens, and the sender tries again. */
static void interrupt(int signal, siginfo_t *sender, void *state) {
  (void)signal, (void)sender;
  if (host_may_be_left(state) && interruptible && !PARI_SIGINT_block) pari_err(e_ALARM, "");
}

/* Once in a process, on a thread that then ends. */
void stabgen_start(int stop_signal) {
  host_start();

  /* A thread copies its state from its parent, and ours have none: x > y are all their variables. */
  static long priorities[MAXVARN + 2] = {-LONG_MAX, 0, -1};
  static long no_primes[1] = {evaltyp(t_VEC) | _evallg(1)};
  fresh_state.bitprec = 128;
  fresh_state.primetab = no_primes;
  fresh_state.varpriority = priorities + 1;
  fresh_state.varstate = (struct pari_varstate){
      .nvar = 2, .max_avail = MAXVARN, .min_priority = -2, .max_priority = 0};

  /* The handler leaves by longjmp, which would keep the signal blocked but for SA_NODEFER. */
  struct sigaction action = {.sa_sigaction = interrupt,
                             .sa_flags = SA_SIGINFO | SA_NODEFER | SA_RESTART};
  sigaction(stop_signal, &action, NULL);
}

/* Gives this thread a PARI stack that may grow to `bytes`. Returns 0 if there is no memory. */
int stabgen_enter(size_t bytes) {
  jmp_buf failure;
  host_lend();
  if (setjmp(failure)) return host_return(), 0;
  iferr_env = &failure;
  pari_thread_valloc(&thread, FIRST_STACK, maxuu(bytes, 2 * FIRST_STACK), NULL);
  thread.gs = fresh_state;
  pari_thread_start(&thread);
  iferr_env = NULL;
  return 1;
}

void stabgen_leave(void) {
  pari_thread_close();
  pari_thread_free(&thread);
  host_return();
}

static GEN decode(const ulong **words) {
  ulong tag = *(*words)++, size = *(*words)++;
  if (tag == HANDLE) return (GEN)size;
  if (tag == LIST) {
    GEN list = cgetg(size + 1, t_VEC);
    FOR_EACH(i, list) gel(list, i) = decode(words);
    return list;
  }
  if (!size) return gen_0;
  GEN integer = tag == NEGATIVE ? cgetineg(size + 2) : cgetipos(size + 2);
  for (ulong i = 0; i < size; i++) *int_W(integer, i) = *(*words)++;
  return integer;
}

/* Writes x at words + at, unless words is NULL, and returns the place after it. */
static size_t encode(GEN x, ulong *words, size_t at) {
  long type = typ(x), first = type == t_INT || type == t_POL ? 2 : 1;
  if (type != t_INT && type != t_POL && !is_matvec_t(type)) pari_err_TYPE("encode", x);
  long size = (type == t_INT ? lgefint(x) : lg(x)) - first;
  if (words) {
    words[at] = type != t_INT ? LIST : signe(x) < 0 ? NEGATIVE : NATURAL;
    words[at + 1] = size;
  }
  at += 2;
  for (long i = 0; i < size; i++) {
    if (type != t_INT) at = encode(gel(x, first + i), words, at);
    else if (words) words[at++] = *int_W(x, i);
    else at++;
  }
  return at;
}

struct reply {
  const ulong *words; /* on the PARI stack, until the next call */
  size_t length;
  char message[256];
};

static int classify(GEN error, struct reply *reply) {
  switch (err_get_num(error)) {
  case e_ALARM: return INTERRUPTED;
  case e_STACK: case e_STACKTHREAD: case e_MEM: return OUT_OF_MEMORY;
  }
  char *text = pari_err2str(error);
  snprintf(reply->message, sizeof reply->message, "%s", text);
  pari_free(text);
  return err_get_num(error) == e_OVERFLOW ? TOO_LARGE : FAILED;
}

/* With `keep`, the result stays on the stack for the life of the thread, and the reply is a handle. */
int stabgen_call(GEN (*operation)(GEN), const ulong *arguments, int keep, struct reply *reply) {
  volatile pari_sp start = avma;
  volatile int status = DONE;
  pari_CATCH(CATCH_ALL) {
    interruptible = 0;
    status = classify(pari_err_last(), reply);
  } pari_TRY {
    interruptible = 1;
    const ulong *next = arguments;
    GEN result = operation(decode(&next));
    if (keep) {
      result = gerepilecopy(start, result);
      start = avma;
    }
    reply->length = keep ? 2 : encode(result, NULL, 0);
    ulong *words = (ulong *)new_chunk(reply->length);
    if (keep) words[0] = HANDLE, words[1] = (ulong)result;
    else encode(result, words, 0);
    reply->words = words;
    interruptible = 0;
  } pari_ENDCATCH
  set_avma(start);
  return status;
}

/* Any value as an integer that outlives its session: PARI's own relocatable copy, under a leading 1. */
GEN stabgen_pack(GEN arguments) {
  GENbin *copy = copy_bin(gel(arguments, 1));
  long length = sizeof(GENbin) / sizeof(long) + copy->len;
  GEN parcel = cgetipos(length + 3);
  for (long i = 0; i < length; i++) *int_W(parcel, i) = ((long *)copy)[i];
  *int_W(parcel, length) = 1;
  pari_free(copy);
  return parcel;
}

GEN stabgen_unpack(GEN arguments) {
  GEN parcel = gel(arguments, 1);
  long length = lgefint(parcel) - 2, *copy = pari_malloc(length * sizeof(long));
  for (long i = 0; i < length; i++) copy[i] = *int_W(parcel, i);
  return bin_copy((GENbin *)copy);
}
