#include "input/step.h"

#include "base/bounds.h"
#include "input/step_string.h"

#include <string.h>

typedef enum { IN_HEADER, BETWEEN_SECTIONS, IN_DATA, IN_OTHER_SECTION } section;

typedef struct {
  const char *text, *at, *end;
  obr_input* input;
  obr_report* report;
  obr_text out, raw, decoded;
  section section;
  bool has_data;
  obr_ids defined, malformed;
  obr_references references;
  size_t first_malformed_line;
} cleaner;

/* What is known of the statement being copied. */
typedef struct {
  const char* start;
  size_t out_start, type_start, first_reference;
  uint32_t entity;
  int depth, inner_commas;
  bool malformed, after_value;
} statement;

static const char magic[] = "ISO-10303-21";

bool obr_find_step(const char* text, size_t size, size_t* start) {
  const char* end = text + size;
  for (const char* at = text; (at = memmem(at, (size_t)(end - at), magic, strlen(magic))); at++) {
    const char* next = obr_step_skip_blanks(at + strlen(magic), end);
    if (next == end || *next != ';') continue;
    next = obr_step_skip_blanks(next + 1, end);
    if (end - next > 6 && obr_upper(*next) != 'H') continue;
    *start = (size_t)(at - text);
    return true;
  }
  return false;
}

static size_t line_of(const cleaner* c, const char* position) {
  size_t line = 1;
  for (const char* at = c->text; at < position; at++)
    line += *at == '\n' || (*at == '\r' && at[1] != '\n');
  return line;
}

static void choose_codepage(cleaner* c, const char* encoding) {
  if (obr_is_ascii(c->at, (size_t)(c->end - c->at))) return;
  obr_text sample = {0};
  for (const char* at = c->at; at && (at = obr_step_skip_blanks(at, c->end)) < c->end;) {
    if (*at != '\'') {
      at++;
    } else if ((at = obr_step_read_string(at, c->end, &c->raw)) &&
               !obr_is_ascii(c->raw.items, c->raw.count)) {
      obr_text_add(&sample, c->raw.items, c->raw.count);
      obr_text_putc(&sample, '\n');
    }
  }
  obr_codepage_choose(&c->input->codepage, &sample, encoding, c->report);
  free(sample.items);
}

static bool is_type(const cleaner* c, const statement* s, const char* type) {
  return s->type_start && obr_starts_with(c->out.items + s->type_start, type);
}

static void copy_string(cleaner* c, const statement* s) {
  const char* after = obr_step_read_string(c->at, c->end, &c->raw);
  c->at = after ? after : c->end;
  obr_text_putc(&c->out, '\'');
  if (c->raw.count) {
    obr_text_truncate(&c->decoded, 0);
    obr_step_decode_string(&c->raw, &c->input->codepage, &c->decoded);
    obr_text_put_percent_encoded(&c->out, c->decoded.items, c->decoded.count, " _-.,:/()#");
    if (is_type(c, s, "DOCUMENT_FILE(") ||
        is_type(c, s, "APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT("))
      OBR_PUSH(c->input->documents, obr_strdup(c->decoded.items));
  }
  obr_text_putc(&c->out, '\'');
}

static bool in_word(char c) {
  return obr_is_digit(c) || obr_is_letter(c) || c == '.' || c == '_' || c == '-' || c == '+' ||
         c == '#' || c == '!' || c == '"' || c == '$' || c == '*';
}

static const char* skip_digits(const char* at) {
  while (obr_is_digit(*at)) at++;
  return at;
}

/* OpenCASCADE's scanner splits a real without a point, or with D for E, into two tokens. */
static bool mend_number(cleaner* c, size_t start) {
  char* word = c->out.items + start;
  const char* digits = word + (*word == '-' || *word == '+');
  const char* point = skip_digits(digits);
  char* at = (char*)(*point == '.' ? skip_digits(point + 1) : point);
  if (at - digits <= (*point == '.')) return false;
  if (!*at) return at - digits < 300 || point - digits < 300;
  if (*at == 'D') *at = 'E';
  const char* exponent = at + 1 + (at[1] == '-' || at[1] == '+');
  if (*at != 'E' || !obr_is_digit(*exponent) || *skip_digits(exponent)) return false;
  if (at[1] != '-' && strtol(exponent, NULL, 10) > 308 - (point - digits)) return false;
  if (*point != '.') {
    size_t place = (size_t)(point - c->out.items);
    obr_text_putc(&c->out, ' ');
    memmove(c->out.items + place + 1, c->out.items + place, c->out.count - place - 1);
    c->out.items[place] = '.';
  }
  return true;
}

static bool note_entity_name(cleaner* c, statement* s, size_t start) {
  const char* digits = c->out.items + start + 1;
  uint64_t number = 0;
  for (; obr_is_digit(*digits) && number <= INT32_MAX; digits++)
    number = number * 10 + (uint64_t)(*digits - '0');
  if (*digits || !number || number > INT32_MAX) return false;
  if (start == s->out_start)
    s->entity = (uint32_t)number;
  else
    OBR_PUSH(c->references, (obr_reference){s->entity, (uint32_t)number});
  return true;
}

/* Line breaks mean nothing, even within a word. */
static void copy_word(cleaner* c, statement* s) {
  size_t start = c->out.count;
  const char* stop = c->at;
  while (in_word(*stop) || *stop == '\n' || *stop == '\r') stop++;
  OBR_RESERVE(c->out, start + (size_t)(stop - c->at) + 1);
  for (; c->at < stop; c->at++)
    if (*c->at > ' ') c->out.items[c->out.count++] = obr_upper(*c->at);
  c->out.items[c->out.count] = '\0';

  const char* word = c->out.items + start;
  if (*word == '#')
    s->malformed |= !note_entity_name(c, s, start);
  else if (obr_is_digit(*word) || *word == '-' || *word == '+' ||
           (*word == '.' && !obr_is_letter(word[1]) && word[1] != '_'))
    s->malformed |= !mend_number(c, start);
  else if (obr_is_letter(*word) && s->depth && *obr_step_skip_blanks(c->at, c->end) != '(')
    s->malformed = true;
}

static void copy_mark(cleaner* c, statement* s) {
  char mark = *c->at++;
  s->depth += (mark == '(') - (mark == ')');
  s->inner_commas += mark == ',' && s->depth == 2;
  if (mark == '=' && s->entity && !s->type_start)
    s->type_start = c->out.count + 1;
  else if ((mark != '(' && mark != ')' && mark != ',') || s->depth < 0 || s->depth > OBR_MAX_DEPTH)
    s->malformed = true;
  obr_text_putc(&c->out, mark);
}

/* Copies up to and without the next semicolon. False if there is none. */
static bool copy_statement(cleaner* c, statement* s) {
  *s = (statement){.start = obr_step_skip_blanks(c->at, c->end),
                   .out_start = c->out.count,
                   .first_reference = c->references.count};
  while (c->at < c->end) {
    char next = *c->at;
    bool is_value = next == '\'' || in_word(next);
    if (next == ';') {
      c->at++;
      s->malformed |= s->depth != 0;
      return true;
    }
    if (obr_is_space(next) || !next || (next == '/' && c->at[1] == '*')) {
      c->at = obr_step_skip_blanks(c->at, c->end);
      continue;
    }
    s->malformed |= is_value && s->after_value;
    s->after_value = is_value;
    if (next == '\'')
      copy_string(c, s);
    else if (is_value)
      copy_word(c, s);
    else
      copy_mark(c, s);
  }
  return false;
}

static void drop(cleaner* c, const statement* s) {
  obr_text_truncate(&c->out, s->out_start);
  c->references.count = s->first_reference;
}

static int compare_parts(const void* a, const void* b) {
  return strcmp(*(char* const*)a, *(char* const*)b);
}

/* OpenCASCADE reads the parts of a complex entity by position, trusting them to be in order. */
static void sort_complex_parts(cleaner* c, const statement* s) {
  obr_strings parts = {0};
  char* first = c->out.items + s->type_start + 1;
  int depth = 0;
  bool quoted = false;
  for (const char *start = first, *at = first; *at && depth >= 0; at++) {
    quoted ^= *at == '\'';
    if (quoted || (*at != '(' && *at != ')') || (depth += *at == '(' ? 1 : -1) != 0) continue;
    OBR_PUSH(parts, obr_sprintf("%.*s", (int)(at + 1 - start), start));
    start = at + 1;
  }
  OBR_SORT(parts, compare_parts);
  OBR_EACH(part, parts) first = mempcpy(first, *part, strlen(*part));
  obr_strings_free(&parts);
}

static bool keep_entity(cleaner* c, const statement* s) {
  if (s->malformed || !s->type_start || c->out.items[c->out.count - 1] != ')') {
    if (!c->malformed.count) c->first_malformed_line = line_of(c, s->start);
    OBR_PUSH(c->malformed, s->entity);
    drop(c, s);
    return true;
  }
  if (s->inner_commas > 2 && (is_type(c, s, "CARTESIAN_POINT(") || is_type(c, s, "DIRECTION(")))
    return OBR_FAIL(
        c->report,
        "line %zu: #%u has %d coordinates, so the numbers were written with decimal commas; "
        "export the file again with decimal points",
        line_of(c, s->start), s->entity, s->inner_commas + 1);
  if (is_type(c, s, "(")) sort_complex_parts(c, s);
  OBR_PUSH(c->defined, s->entity);
  obr_text_add(&c->out, ";\n", 2);
  return true;
}

/* Later editions allow several data sections, which become one, and others, which are dropped. */
static bool file_statement(cleaner* c, const statement* s) {
  const char* text = c->out.items + s->out_start;
  bool ends_section = !strcmp(text, "ENDSEC");
  if (c->section == IN_DATA && !ends_section && *text) return keep_entity(c, s);
  bool in_header = c->section == IN_HEADER;
  if (in_header && !s->malformed && strchr(text, '(') && obr_is_letter(*text)) {
    obr_text_puts(&c->out, ";\n");
    return true;
  }
  bool starts_data = !strcmp(text, "DATA") || obr_starts_with(text, "DATA(");
  if (starts_data)
    c->section = IN_DATA;
  else if (ends_section)
    c->section = BETWEEN_SECTIONS;
  else if (c->section == BETWEEN_SECTIONS && s->entity)
    return OBR_FAIL(c->report,
                    "line %zu: #%u stands outside the DATA section; export the file again",
                    line_of(c, s->start), s->entity);
  else if (c->section == BETWEEN_SECTIONS && *text)
    c->section = IN_OTHER_SECTION;
  drop(c, s);
  if (starts_data && !c->has_data) obr_text_puts(&c->out, "ENDSEC;\nDATA;\n");
  c->has_data |= starts_data;
  return true;
}

static void check_references(cleaner* c) {
  OBR_SORT(c->defined, obr_compare_ids);
  for (size_t i = 1; i < c->defined.count; i++) {
    if (c->defined.items[i] != c->defined.items[i - 1]) continue;
    obr_lose(c->report,
             "#%u is defined twice, so what refers to it may be wrong; export the file again",
             c->defined.items[i]);
    break;
  }
  OBR_EACH(reference, c->references) {
    /* Most files number their entities without gaps. */
    size_t guess = (size_t)reference->to - c->defined.items[0];
    if (guess < c->defined.count && c->defined.items[guess] == reference->to) continue;
    if (!bsearch(&reference->to, c->defined.items, c->defined.count, sizeof(obr_id),
                 obr_compare_ids))
      OBR_PUSH(c->input->dangling, *reference);
  }
}

static bool copy_file(cleaner* c) {
  obr_text_puts(&c->out, "ISO-10303-21;\nHEADER;\n");
  statement s;
  while (copy_statement(c, &s) && !obr_starts_with(c->out.items + s.out_start, "END-ISO"))
    if (!file_statement(c, &s)) return false;
  drop(c, &s);
  if (!c->has_data || c->section == IN_DATA)
    return OBR_FAIL(
        c->report,
        "the file is cut off (truncated): it ends at line %zu, before the end of its DATA section; "
        "export or copy it again",
        line_of(c, c->at - 1));
  size_t second = 0;
  if (obr_find_step(c->at, (size_t)(c->end - c->at), &second))
    return OBR_FAIL(c->report,
                    "a second STEP file starts at line %zu; keep each in a file of its own",
                    line_of(c, c->at + second));
  if (c->malformed.count)
    obr_lose(c->report,
             "%zu malformed %s left out, the first at line %zu (#%u); export the file again",
             c->malformed.count, c->malformed.count > 1 ? "entities were" : "entity was",
             c->first_malformed_line, c->malformed.items[0]);
  if (!c->defined.count)
    return OBR_FAIL(c->report, "there is no shape in it: its DATA section is empty");
  obr_text_puts(&c->out, "ENDSEC;\nEND-ISO-10303-21;\n");
  check_references(c);
  return true;
}

bool obr_clean_step(obr_input* input, size_t start, const char* encoding, obr_report* report) {
  const char* text = input->bytes.items;
  cleaner c = {.text = text,
               .at = text + start,
               .end = text + input->bytes.count,
               .input = input,
               .report = report};
  OBR_RESERVE(c.out, input->bytes.count + 64);
  choose_codepage(&c, encoding);
  bool done = copy_file(&c);
  free(input->bytes.items);
  input->bytes = c.out;
  free(c.raw.items);
  free(c.decoded.items);
  free(c.defined.items);
  free(c.malformed.items);
  free(c.references.items);
  return done;
}
