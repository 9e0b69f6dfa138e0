/*
 * The matchers as one would write them for speed, and a race between one of them, emitted code and memmem.
 * Compile with -DBY_HAND=horspool -DEMITTED=first_algorithm -DEMITTED_FILE='"first.c"', and run with TEXT PATTERN….
 */
#define _GNU_SOURCE
#define NO_MAIN
#include EMITTED_FILE
#include <time.h>

typedef const uint8_t *Bytes;
enum { LONGEST_PATTERN = 256, ROUNDS = 15 };

static inline long search_by_table(Bytes p, long m, Bytes t, long n, const long *next) {
  for (long j = 0, k = 0; k < n;) {
    if (p[j] == t[k]) {
      k++;
      if (++j == m) return k - m;
    } else if (j == 0) {
      do k++;
      while (k < n && t[k] != p[0]);
    } else if ((j = next[j]) < 0) {
      j = 0;
      k++;
    }
  }
  return -1;
}

static void find_borders(Bytes p, long m, long *next) {
  next[0] = -1;
  for (long i = 0, j = -1; i < m; next[++i] = ++j) {
    while (j >= 0 && p[i] != p[j]) j = next[j];
  }
}

long morris_pratt(Bytes p, long m, Bytes t, long n) {
  long next[LONGEST_PATTERN + 1];
  find_borders(p, m, next);
  return search_by_table(p, m, t, n, next);
}

long knuth_morris_pratt(Bytes p, long m, Bytes t, long n) {
  long next[LONGEST_PATTERN + 1];
  find_borders(p, m, next);
  for (long j = 1; j < m; j++) {
    if (p[next[j]] == p[j]) next[j] = next[next[j]];
  }
  return search_by_table(p, m, t, n, next);
}

static void find_shifts(Bytes p, long m, long *shift) {
  for (int c = 0; c < 256; c++) shift[c] = m;
  for (long j = 0; j < m - 1; j++) shift[p[j]] = m - 1 - j;
}

long horspool(Bytes p, long m, Bytes t, long n) {
  long shift[256];
  find_shifts(p, m, shift);
  for (long i = m - 1; i < n; i += shift[t[i]]) {
    if (t[i] != p[m - 1]) continue;
    long k = 1;
    while (k < m && p[m - 1 - k] == t[i - k]) k++;
    if (k == m) return i - m + 1;
  }
  return -1;
}

/* After k symbols have matched, may the pattern occur d places further on? */
static bool may_occur(Bytes p, long m, long k, long d) {
  for (long j = m - 1; j >= m - k && j >= d; j--) {
    if (p[j - d] != p[j]) return false;
  }
  return m - 1 - k < d || p[m - 1 - k - d] != p[m - 1 - k];
}

long boyer_moore(Bytes p, long m, Bytes t, long n) {
  long shift[256], good[LONGEST_PATTERN];
  find_shifts(p, m, shift);
  for (long k = 1; k < m; k++) {
    for (good[k] = 1; !may_occur(p, m, k, good[k]);) good[k]++;
  }
  for (long i = m - 1; i < n;) {
    if (t[i] != p[m - 1]) {
      i += shift[t[i]];
      continue;
    }
    long k = 1;
    while (k < m && p[m - 1 - k] == t[i - k]) k++;
    if (k == m) return i - m + 1;
    long bad = shift[t[i - k]] - k;
    i += bad > good[k] ? bad : good[k];
  }
  return -1;
}

/* An emitted matcher gives a truth value or a position. */
static long by_emitted(Bytes p, long m, Bytes t, long n) {
  __auto_type answer = EMITTED((Text){p, NULL, m, 0}, (Text){t, NULL, n, 0});
  return _Generic(answer, bool: (long)answer - 1, default: answer);
}

static long by_memmem(Bytes p, long m, Bytes t, long n) {
  Bytes found = memmem(t, n, p, m);
  return found ? found - t : -1;
}

static uint8_t *contents_of(const char *path, long *length) {
  FILE *file = fopen(path, "rb");
  if (!file || fseek(file, 0, SEEK_END) != 0) exit(2);
  uint8_t *bytes = malloc(*length = ftell(file));
  rewind(file);
  if (!bytes || fread(bytes, 1, *length, file) != (size_t)*length) exit(2);
  fclose(file);
  return bytes;
}

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

/* Prints the sum over the patterns of the least time of each racer. The patterns must be absent. */
int main(int argc, char **argv) {
  long (*volatile racers[])(Bytes, long, Bytes, long) = {by_emitted, BY_HAND, by_memmem};
  double totals[3] = {0};
  long m, n;
  Bytes t = contents_of(argv[1], &n);
  for (int file = 2; file < argc; file++) {
    Bytes p = contents_of(argv[file], &m);
    double best[3] = {1e9, 1e9, 1e9};
    for (int turn = 0; turn < 3 * ROUNDS; turn++) {
      double start = milliseconds();
      if (racers[turn % 3](p, m, t, n) >= 0) return 1;
      double time = milliseconds() - start;
      if (time < best[turn % 3]) best[turn % 3] = time;
    }
    for (int i = 0; i < 3; i++) {
      if (racers[i](t + n - m, m, t, n) < 0) return 1;
      totals[i] += best[i];
    }
  }
  printf("[%f, %f, %f]\n", totals[0], totals[1], totals[2]);
  return 0;
}
