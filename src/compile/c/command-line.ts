/** The functions that an emitted `main` may use to read `NAME=VALUE`. A file holds only those that it needs. */
const raw = String.raw;

export const COMMAND_LINE: Readonly<Record<string, string>> = {
  refuse: raw`static _Noreturn void refuse(const char *subject, const char *problem) {
  fprintf(stderr, "%s %s\n", subject, problem);
  _Exit(2);
}`,
  Argument: `/* The bytes of a value, with a zero after them. */
typedef struct {
  const char *name;
  char *text;
  size_t length;
} Argument;`,
  read_file: `static void read_file(Argument *argument, const char *path) {
  FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
  if (!file) refuse(path, "cannot be opened");
  for (size_t capacity = 1 << 16; !feof(file); capacity *= 2) {
    argument->text = allocate(argument->text, capacity + 1, 1);
    argument->length += fread(argument->text + argument->length, 1, capacity - argument->length, file);
    if (ferror(file)) refuse(path, "cannot be read");
    argument->text[argument->length] = 0;
    if (capacity > (size_t)1 << 30) refuse(path, "is too large");
  }
  if (file != stdin) fclose(file);
}`,
  read_arguments: `/* NAME=@FILE reads the value from a file, and @@ is a plain @. The list ends with no name. */
static void read_arguments(Argument *arguments, int count, char **words) {
  for (int i = 1; i < count; i++) {
    size_t length = strcspn(words[i], "=");
    Argument *argument = arguments;
    while (argument->name && (strlen(argument->name) != length || strncmp(argument->name, words[i], length) != 0)) argument++;
    if (!argument->name || !words[i][length]) refuse(words[i], "is not NAME=VALUE for an input");
    if (argument->text) refuse(argument->name, "is given twice");
    const char *value = words[i] + length + 1;
    if (value[0] == '@' && value[1] != '@') {
      read_file(argument, value + 1);
    } else {
      if (value[0] == '@') value++;
      argument->length = strlen(value);
      argument->text = memcpy(allocate(NULL, argument->length, 1), value, argument->length);
    }
  }
  for (; arguments->name; arguments++) {
    if (!arguments->text) refuse(arguments->name, "has no value; give each input as NAME=VALUE or NAME=@FILE");
  }
}`,
  decode_utf8: `/* Gives the number of code points, or -1 if the bytes are not UTF-8. */
static int64_t decode_utf8(const uint8_t *bytes, size_t length, Symbol *points) {
  static const Symbol smallest[] = {0, 0x80, 0x800, 0x10000};
  int64_t count = 0;
  for (size_t i = 0; i < length;) {
    Symbol point = bytes[i++];
    int more = point < 0x80 ? 0 : point < 0xc0 ? -1 : point < 0xe0 ? 1 : point < 0xf0 ? 2 : point < 0xf8 ? 3 : -1;
    if (more < 0) return -1;
    if (more > 0) point &= 0x3f >> more;
    for (int j = 0; j < more; j++) {
      if ((bytes[i] & 0xc0) != 0x80) return -1;
      point = point << 6 | (bytes[i++] & 0x3f);
    }
    if (point < smallest[more] || point > 0x10ffff || (point >= 0xd800 && point < 0xe000)) return -1;
    points[count++] = point;
  }
  return count;
}`,
  decode_utf16: `/* The bytes start with their byte-order mark. */
static int64_t decode_utf16(const uint8_t *bytes, size_t length, Symbol *points) {
  size_t high = bytes[0] == 0xff;
  int64_t count = 0;
  for (size_t i = 2; i + 1 < length; i += 2) {
    Symbol unit = bytes[i + high] << 8 | bytes[i + 1 - high];
    bool ends_pair = count > 0 && points[count - 1] >> 10 == 0xd800 >> 10 && unit >> 10 == 0xdc00 >> 10;
    if (ends_pair) points[count - 1] = 0x10000 + ((points[count - 1] & 0x3ff) << 10 | (unit & 0x3ff));
    else points[count++] = unit;
  }
  return count;
}`,
  parse_text: raw`/* ASCII is used in place. Other bytes are read as UTF-16 with its mark, as UTF-8, or else as Windows-1252. */
static Text parse_text(Argument *argument) {
  static const uint_least16_t windows[] = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  const uint8_t *bytes = (const uint8_t *)argument->text;
  size_t length = argument->length, i = 0;
  uint8_t bits = 0;
  for (; i + 256 <= length; i += 256) {
    for (size_t j = 0; j < 256; j++) bits |= bytes[i + j];
  }
  while (i < length) bits |= bytes[i++];
  if (bits < 0x80) return (Text){bytes, NULL, (int64_t)length, 0};
  Symbol *points = allocate(NULL, length, sizeof *points);
  size_t mark = strncmp(argument->text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
  bool is_utf16 = bytes[0] >= 0xfe && (bytes[0] ^ bytes[1]) == 1;
  int64_t count = is_utf16 ? decode_utf16(bytes, length, points) : decode_utf8(bytes + mark, length - mark, points);
  if (count < 0) {
    fprintf(stderr, "%s is not UTF-8, so it is read as Windows-1252\n", argument->name);
    for (count = 0; count < (int64_t)length; count++) points[count] = bytes[count] >> 5 == 4 ? windows[bytes[count] & 31] : bytes[count];
  }
  free(argument->text);
  argument->text = (char *)points;
  return (Text){NULL, points, count, 0};
}`,
  parse_symbol: `static Symbol parse_symbol(Argument *argument) {
  Text text = parse_text(argument);
  if (text.length != 1) refuse(argument->name, "must be one symbol");
  return symbol_at(text, 0);
}`,
  parse_numbers: raw`/* Entries are parted by commas or white space, and may stand in brackets. */
static Numbers parse_numbers(Argument *argument, bool are_truth_values) {
  static const char space[] = " \t\r\n";
  int64_t *numbers = allocate(NULL, argument->length / 2 + 1, sizeof *numbers), count = 0;
  char *at = argument->text + (strncmp(argument->text, "\xef\xbb\xbf", 3) == 0 ? 3 : 0);
  at += strspn(at, space);
  char last = *at == '[' ? ']' : 0;
  if (last) at += 1 + strspn(at + 1, space);
  for (; *at != last; at += strspn(at, space)) {
    if (count > 0 && *at == ',') at += 1 + strspn(at + 1, space);
    char *end = at;
    errno = 0;
    if (!are_truth_values) numbers[count] = strtoll(at, &end, 10);
    else if ((numbers[count] = strncmp(at, "true", 4) == 0)) end += 4;
    else if (strncmp(at, "false", 5) == 0) end += 5;
    if (errno == ERANGE) overflow(0);
    if (end == at || !strchr(" \t\r\n,]", *end)) refuse(argument->name, are_truth_values ? "must hold true or false" : "must hold integers");
    at = end;
    count++;
  }
  if (last) at += 1 + strspn(at + 1, space);
  if (at != argument->text + argument->length) refuse(argument->name, "has something after its last entry");
  free(argument->text);
  argument->text = (char *)numbers;
  return (Numbers){numbers, count, 0};
}`,
  parse_number: `static int64_t parse_number(Argument *argument, bool is_truth_value) {
  Numbers numbers = parse_numbers(argument, is_truth_value);
  if (numbers.length != 1) refuse(argument->name, "must be a single value");
  return numbers.at[0];
}`,
  on_deep_stack: `#if defined(__unix__) || defined(__APPLE__)
#include <pthread.h>
#endif

/* A million nested calls need more stack than a process starts with. Only what is used of it takes memory. */
static void on_deep_stack(void *(*job)(void *), void *data) {
#if defined(__unix__) || defined(__APPLE__)
  for (size_t size = (size_t)1 << (sizeof size > 4 ? 31 : 28); size >= (size_t)1 << 24; size /= 2) {
    pthread_attr_t attributes;
    pthread_t thread;
    if (pthread_attr_init(&attributes) != 0) break;
    bool started = pthread_attr_setstacksize(&attributes, size) == 0 && pthread_create(&thread, &attributes, job, data) == 0;
    pthread_attr_destroy(&attributes);
    if (started && pthread_join(thread, NULL) == 0) return;
  }
#endif
  job(data);
}`,
};
