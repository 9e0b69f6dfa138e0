/** The types and functions that emitted C may use. A file holds only those that it needs, in this order. */
import { DEFAULT_LIMITS, MOST_ENTRIES } from "../../run/limits.js";

const raw = String.raw;

/** What the algorithm's own code uses. */
export const SUPPORT: Readonly<Record<string, string>> = {
  Symbol: `/* A Unicode code point. */
typedef int32_t Symbol;`,
  Text: `/* Symbols as \`bytes\` if all are below 256, and else as \`points\`; the other is NULL. The algorithm sets \`low\`. */
typedef struct {
  const uint8_t *bytes;
  const Symbol *points;
  int64_t length, low;
} Text;`,
  Numbers: `/* Integers, or truth values as 0 and 1. The algorithm sets \`low\`. */
typedef struct {
  const int64_t *at;
  int64_t length, low;
} Numbers;`,
  Bounds: `typedef struct {
  int64_t low, length;
} Bounds;`,
  Array: `/* Entries in row-major order. An array with no fill marks in \`set\` those that were written. */
typedef struct {
  int64_t *at;
  bool *set;
  Bounds bounds[RANK];
} Array;`,
  Table: `/* An array with a dimension of symbols: keys below 256 are direct, and the others are hashed. */
typedef struct {
  int64_t key, value;
} Slot;

typedef struct {
  int64_t near[256], fill;
  bool near_set[256];
  Slot *slots;
  size_t capacity, count;
  Bounds bounds[RANK];
} Table;`,
  Stack: `typedef struct {
  int64_t *at;
  int64_t size, capacity;
} Stack;`,
  fault: raw`static _Noreturn void fault(int line, const char *message) {
  if (line > 0) fprintf(stderr, "line %d: ", line);
  fprintf(stderr, "%s\n", message);
  _Exit(1);
}`,
  failure: `/* A fault where a value is expected. */
static int64_t failure(int line, const char *message) {
  fault(line, message);
}`,
  overflow: `static int64_t overflow(int line) {
  fault(line, "integer overflow: a value needs more than 64 bits");
}`,
  allocate: `static void *allocate(void *old, size_t count, size_t size) {
  void *memory = old ? realloc(old, count * size) : calloc(count + 1, size);
  if (!memory) fault(0, "out of memory");
  return memory;
}`,
  SPECIALIZED: `/* Each call gets a copy of the function, so that the copy for bytes never tests the width of a text. */
#if defined(__GNUC__)
#define SPECIALIZED static inline __attribute__((always_inline))
#else
#define SPECIALIZED static inline
#endif`,
  add: `static inline int64_t add(int64_t a, int64_t b, int line) {
  return (b > 0 ? a > INT64_MAX - b : a < INT64_MIN - b) ? overflow(line) : a + b;
}`,
  subtract: `static inline int64_t subtract(int64_t a, int64_t b, int line) {
  return (b > 0 ? a < INT64_MIN + b : a > INT64_MAX + b) ? overflow(line) : a - b;
}`,
  multiply: `static inline int64_t multiply(int64_t a, int64_t b, int line) {
  if (a >= INT32_MIN && a <= INT32_MAX && b >= INT32_MIN && b <= INT32_MAX) return a * b;
  if (a == 0 || b == 0) return 0;
  bool fits = a > 0 ? (b > 0 ? a <= INT64_MAX / b : b >= INT64_MIN / a) : (b > 0 ? a >= INT64_MIN / b : a >= INT64_MAX / b);
  return fits ? a * b : overflow(line);
}`,
  divide: `/* Euclidean division. */
static inline int64_t divide(int64_t a, int64_t b, int line) {
  if (b == 0) fault(line, "division by zero");
  if (b == -1) return subtract(0, a, line);
  return a % b >= 0 ? a / b : b > 0 ? a / b - 1 : a / b + 1;
}`,
  modulo: `/* The remainder that is never negative. */
static inline int64_t modulo(int64_t a, int64_t b, int line) {
  if (b == 0) fault(line, "division by zero");
  int64_t rest = b == -1 ? 0 : a % b;
  return rest >= 0 ? rest : b > 0 ? rest + b : rest - b;
}`,
  absolute: `static inline int64_t absolute(int64_t a, int line) {
  return a < 0 ? subtract(0, a, line) : a;
}`,
  least: `static inline int64_t least(int64_t a, int64_t b) {
  return b < a ? b : a;
}`,
  greatest: `static inline int64_t greatest(int64_t a, int64_t b) {
  return b > a ? b : a;
}`,
  outside: `static _Noreturn void outside(int64_t index, int64_t low, int64_t length, int line) {
  char message[120];
  snprintf(message, sizeof message, "index %" PRId64 " is outside the %" PRId64 " entries from %" PRId64, index, length, low);
  fault(line, message);
}`,
  offset: `static inline int64_t offset(Bounds bounds, int64_t index, int line) {
  if ((uint64_t)index - (uint64_t)bounds.low >= (uint64_t)bounds.length) outside(index, bounds.low, bounds.length, line);
  return index - bounds.low;
}`,
  likely: `/* Tells a compiler that understands it to keep this path fast. */
#ifdef __GNUC__
#define likely(test) __builtin_expect(test, 1)
#else
#define likely(test) (test)
#endif`,
  symbol_at: `static inline Symbol symbol_at(Text text, int64_t index) {
  return text.points ? text.points[index - text.low] : text.bytes[index - text.low];
}`,
  checked_symbol: `static inline Symbol checked_symbol(Text text, int64_t index, int line) {
  offset((Bounds){text.low, text.length}, index, line);
  return symbol_at(text, index);
}`,
  number_at: `static inline int64_t number_at(Numbers numbers, int64_t index) {
  return numbers.at[index - numbers.low];
}`,
  checked_number: `static inline int64_t checked_number(Numbers numbers, int64_t index, int line) {
  return numbers.at[offset((Bounds){numbers.low, numbers.length}, index, line)];
}`,
  input_length: `static inline int64_t input_length(int64_t length) {
  if (length < 0 || length > ${MOST_ENTRIES}) fault(0, "an input has more than ${MOST_ENTRIES} entries");
  return length;
}`,
  bounds_of: `static inline Bounds bounds_of(int64_t low, int64_t high, int line) {
  return (Bounds){low, high < low ? 0 : add(subtract(high, low, line), 1, line)};
}`,
  free_array: `static inline void free_array(Array array) {
  free(array.at);
  free(array.set);
}`,
  new_array: `/* Takes the place of \`old\`. With no \`fill\`, the entries are unset. */
static inline Array new_array(Array old, int rank, const Bounds *bounds, const int64_t *fill, int line) {
  Array array = {0};
  double size = 1;
  for (int i = 0; i < rank; i++) size *= (double)(array.bounds[i] = bounds[i]).length;
  if (size > ${DEFAULT_LIMITS.maxEntries}) fault(line, "an array passes the limit of ${DEFAULT_LIMITS.maxEntries} entries");
  free_array(old);
  array.at = allocate(NULL, (size_t)size, sizeof *array.at);
  if (!fill) array.set = allocate(NULL, (size_t)size, sizeof *array.set);
  for (size_t i = 0; fill && *fill != 0 && i < (size_t)size; i++) array.at[i] = *fill;
  return array;
}`,
  fetch: `static inline int64_t fetch(Array array, int64_t at, int line) {
  if (!array.set[at]) fault(line, "an entry is read while it is unset");
  return array.at[at];
}`,
  store: `static inline void store(Array array, int64_t at, int64_t value) {
  array.at[at] = value;
  array.set[at] = true;
}`,
  free_table: `static void free_table(Table *table) {
  if (table) free(table->slots);
  free(table);
}`,
  new_table: `static Table *new_table(Table *old, int rank, const Bounds *bounds, const int64_t *fill) {
  free_table(old);
  Table *table = allocate(NULL, 1, sizeof *table);
  for (int i = 0; i < rank; i++) table->bounds[i] = bounds[i];
  if (fill) table->fill = *fill;
  for (int i = 0; i < 256; i++) table->near[i] = table->fill;
  return table;
}`,
  slot_of: `/* The slot that has the key, or else the free one where it belongs. A free slot has the key 0. */
static Slot *slot_of(Slot *slots, size_t capacity, int64_t key) {
  size_t i = (size_t)((uint64_t)key * UINT64_C(0x9e3779b97f4a7c15) >> 32) & (capacity - 1);
  while (slots[i].key != key && slots[i].key != 0) i = (i + 1) & (capacity - 1);
  return &slots[i];
}`,
  look_up: `static inline int64_t look_up(const Table *table, int64_t key) {
  if ((uint64_t)key < 256) return table->near[key];
  const Slot *slot = table->slots ? slot_of(table->slots, table->capacity, key) : NULL;
  return slot && slot->key == key ? slot->value : table->fill;
}`,
  look_up_set: `static inline int64_t look_up_set(const Table *table, int64_t key, int line) {
  bool set = (uint64_t)key < 256 ? table->near_set[key] : table->slots && slot_of(table->slots, table->capacity, key)->key == key;
  if (!set) fault(line, "an entry is read while it is unset");
  return look_up(table, key);
}`,
  enter: `static void enter(Table *table, int64_t key, int64_t value) {
  if ((uint64_t)key < 256) {
    table->near[key] = value;
    table->near_set[key] = true;
    return;
  }
  if (2 * table->count >= table->capacity) {
    size_t capacity = table->capacity ? 2 * table->capacity : 64;
    Slot *slots = allocate(NULL, capacity, sizeof *slots);
    for (size_t i = 0; i < table->capacity; i++) {
      if (table->slots[i].key != 0) *slot_of(slots, capacity, table->slots[i].key) = table->slots[i];
    }
    free(table->slots);
    table->slots = slots;
    table->capacity = capacity;
  }
  Slot *slot = slot_of(table->slots, table->capacity, key);
  if (slot->key == 0) table->count++;
  *slot = (Slot){key, value};
}`,
  push: `/* An item of \`width\` values is pushed one value at a time. */
static inline void push(Stack *stack, int64_t value, int width) {
  if (stack->size == stack->capacity) {
    int64_t most = INT64_C(${DEFAULT_LIMITS.maxEntries}) * width;
    if (stack->size == most) fault(0, "a stack passes the limit of ${DEFAULT_LIMITS.maxEntries} entries");
    stack->capacity = least(2 * stack->capacity + 64, most);
    stack->at = allocate(stack->at, (size_t)stack->capacity, sizeof *stack->at);
  }
  stack->at[stack->size++] = value;
}`,
  pop: `static inline int64_t pop(Stack *stack, int line) {
  if (stack->size == 0) fault(line, "a stack is popped while it is empty");
  return stack->at[--stack->size];
}`,
  descend: `static long depth = -1;

static inline void descend(int line) {
  if (++depth > ${DEFAULT_LIMITS.maxDepth}) fault(line, "the recursion passes the limit of ${DEFAULT_LIMITS.maxDepth} nested calls");
}`,
  copy_of: `/* A copy of an array, for a result or a print. Its receiver frees \`at\`. */
static Array copy_of(Array array, int rank, int line) {
  Array copy = new_array((Array){0}, rank, array.bounds, &(int64_t){0}, line);
  uint64_t size = 1;
  for (int i = 0; i < rank; i++) size *= (uint64_t)array.bounds[i].length;
  for (int64_t i = 0; i < (int64_t)size; i++) copy.at[i] = array.set ? fetch(array, i, line) : array.at[i];
  return copy;
}`,
  copy_of_text: `static Array copy_of_text(Text text) {
  Array copy = {allocate(NULL, (size_t)text.length, sizeof *copy.at), NULL, {{text.low, text.length}}};
  for (int64_t i = 0; i < text.length; i++) copy.at[i] = symbol_at(text, text.low + i);
  return copy;
}`,
  copy_of_numbers: `static Array copy_of_numbers(Numbers numbers) {
  Array copy = {allocate(NULL, (size_t)numbers.length, sizeof *copy.at), NULL, {{numbers.low, numbers.length}}};
  for (int64_t i = 0; i < numbers.length; i++) copy.at[i] = numbers.at[i];
  return copy;
}`,
  write_text: `/* JSON that is still to be shown: what the algorithm prints, and then its result. */
static struct {
  char *text;
  size_t length, capacity;
} output;

static void write_text(const char *text) {
  size_t length = strlen(text);
  if (output.length + length >= output.capacity) {
    output.capacity = 2 * (output.length + length) + 64;
    output.text = allocate(output.text, output.capacity, 1);
  }
  memcpy(output.text + output.length, text, length + 1);
  output.length += length;
}`,
  write_integer: `static void write_integer(int64_t value) {
  char digits[24];
  snprintf(digits, sizeof digits, "%" PRId64, value);
  write_text(digits);
}`,
  write_boolean: `static void write_boolean(int64_t value) {
  write_text(value ? "true" : "false");
}`,
  write_escaped: raw`static void write_escaped(int64_t point) {
  char text[16] = {(char)point};
  unsigned beyond = (unsigned)point - 0x10000;
  if (point > 0xffff) snprintf(text, sizeof text, "\\u%04x\\u%04x", 0xd800 | (beyond >> 10 & 0x3ff), 0xdc00 | (beyond & 0x3ff));
  else if (point < ' ' || point > '~' || point == '"' || point == '\\') snprintf(text, sizeof text, "\\u%04x", (unsigned)point);
  write_text(text);
}`,
  write_symbol: raw`static void write_symbol(int64_t point) {
  write_text("\"");
  write_escaped(point);
  write_text("\"");
}`,
  write_array: raw`/* Rows of symbols, which are written by write_escaped, are strings. Gives the end of the entries. */
static const int64_t *write_rows(const int64_t *at, const Bounds *bounds, int rank, void (*write_entry)(int64_t)) {
  bool is_string = rank == 1 && write_entry == write_escaped;
  write_text(is_string ? "\"" : "[");
  for (int64_t i = 0; i < bounds->length; i++) {
    if (i > 0 && !is_string) write_text(", ");
    if (rank > 1) at = write_rows(at, bounds + 1, rank - 1, write_entry);
    else write_entry(*at++);
  }
  write_text(is_string ? "\"" : "]");
  return at;
}

static void write_array(Array copy, int rank, void (*write_entry)(int64_t)) {
  write_rows(copy.at, copy.bounds, rank, write_entry);
  free_array(copy);
}`,
  start_print: `static void start_print(void) {
  if (output.length > 0) write_text(", ");
}`,
};
