/* Manchester syntax to triples: the header, declarations and individuals. Class axioms are passed
 * over, since the ontology is built in. */
#include "rdf/manchester.h"

#include <string.h>

typedef enum { END, WORD, KEYWORD, FULL_IRI, STRING, COMMA } token_kind;

typedef struct {
  const char* at;
  size_t line;
  token_kind kind;
  obr_text token, scratch;
  obr_interner prefixes;
  obr_strings spaces; /* by prefix number, from 0 */
  obr_triples* triples;
  obr_report* report;
  bool failed;
} parser;

static obr_id fail(parser* p, const char* problem) {
  if (!p->failed)
    obr_add_error(p->report, "line %zu is not valid manchester: %s at '%.40s'", p->line, problem,
                  p->kind == END ? "the end" : p->token.items);
  p->failed = true;
  p->kind = END;
  return 0;
}

static void read_string(parser* p) {
  for (p->at++; *p->at && *p->at != '"'; p->at++) {
    p->at += p->at[0] == '\\' && p->at[1];
    p->line += *p->at == '\n';
    obr_text_putc(&p->token, *p->at);
  }
  p->kind = STRING;
  if (*p->at)
    p->at++;
  else
    fail(p, "a string never ends");
}

static void advance(parser* p) {
  if (p->failed) return;
  for (; obr_is_space(*p->at) || *p->at == '#'; p->at += *p->at == '#' ? strcspn(p->at, "\r\n") : 1)
    p->line += *p->at == '\n';
  obr_text_truncate(&p->token, 0);
  if (*p->at == '"') {
    read_string(p);
    return;
  }
  size_t iri_length = *p->at == '<' ? strcspn(p->at, "> \t\r\n") : 0;
  bool is_iri = iri_length && p->at[iri_length] == '>';
  size_t length = is_iri                           ? iri_length + 1
                  : *p->at == ',' || *p->at == '<' ? 1
                                                   : strcspn(p->at, " \t\r\n,\"<");
  obr_text_add(&p->token, p->at + is_iri, is_iri ? length - 2 : length);
  p->kind = !length                    ? END
            : is_iri                   ? FULL_IRI
            : *p->at == ','            ? COMMA
            : p->at[length - 1] == ':' ? KEYWORD
                                       : WORD;
  p->at += length;
}

static bool take_keyword(parser* p, const char* keyword) {
  if (p->kind != KEYWORD || strcmp(p->token.items, keyword) != 0) return false;
  advance(p);
  return true;
}

static obr_id read_name(parser* p) {
  if (p->kind != WORD && p->kind != FULL_IRI) return fail(p, "a name was expected");
  const char* iri = p->token.items;
  if (p->kind == WORD) {
    const char* colon = strchr(iri, ':');
    obr_id prefix = obr_interner_find(&p->prefixes, iri, colon ? (size_t)(colon - iri) : 0);
    if (!prefix) return fail(p, "the prefix is not declared");
    obr_text_truncate(&p->scratch, 0);
    obr_text_puts(&p->scratch, p->spaces.items[prefix - 1]);
    obr_text_puts(&p->scratch, colon ? colon + 1 : iri);
    iri = p->scratch.items;
  }
  obr_id node = obr_triples_iri(p->triples, iri);
  advance(p);
  return node;
}

static obr_id read_quoted(parser* p) {
  char *text = obr_strdup(p->token.items), *language = NULL;
  bool is_typed = obr_starts_with(p->at, "^^"), is_tagged = *p->at == '@';
  p->at += is_typed ? 2 : is_tagged;
  advance(p);
  obr_id datatype = is_typed ? read_name(p) : 0;
  if (is_tagged) {
    language = obr_strdup(p->token.items);
    advance(p);
  }
  obr_id node = obr_triples_literal(p->triples, text, datatype, language);
  free(text);
  free(language);
  return node;
}

static obr_id read_value(parser* p) {
  if (p->kind == STRING) return read_quoted(p);
  const char* word = p->token.items;
  bool is_boolean = !strcmp(word, "true") || !strcmp(word, "false");
  if (p->kind != WORD || !(is_boolean || obr_is_digit(word[*word == '-' || *word == '+'])))
    return read_name(p);
  obr_id node = obr_triples_literal(p->triples, word,
                                    is_boolean             ? XSD_BOOLEAN
                                    : strpbrk(word, ".eE") ? XSD_DOUBLE
                                                           : XSD_INTEGER,
                                    NULL);
  advance(p);
  return node;
}

/* A list of objects of `predicate`, or without one, of pairs of a predicate and a value. */
static void read_list(parser* p, obr_id subject, obr_id predicate) {
  for (;; advance(p)) {
    obr_id verb = predicate ? predicate : read_name(p);
    obr_id object = predicate ? read_name(p) : read_value(p);
    if (!p->failed) obr_triples_add(p->triples, subject, verb, object);
    if (p->kind != COMMA) return;
  }
}

static void read_prefix(parser* p) {
  if (p->kind != KEYWORD) fail(p, "a prefix was expected");
  if (p->failed) return;
  size_t index = obr_intern(&p->prefixes, p->token.items, p->token.count - 1) - 1;
  advance(p);
  if (p->kind != FULL_IRI) fail(p, "an IRI was expected");
  if (index == p->spaces.count) OBR_PUSH(p->spaces, NULL);
  free(p->spaces.items[index]);
  p->spaces.items[index] = obr_strdup(p->token.items);
  advance(p);
}

/* Returns the frame's type, or none if no frame starts here. */
static obr_term read_frame_start(parser* p, obr_id* subject) {
  for (size_t i = 0; i < OBR_MANCHESTER_FRAMES; i++) {
    size_t length = strlen(obr_manchester_frames[i].name);
    if (p->kind != KEYWORD || p->token.count != length + 1 ||
        !obr_starts_with(p->token.items, obr_manchester_frames[i].name))
      continue;
    advance(p);
    *subject = read_name(p);
    if (!p->failed) obr_triples_add(p->triples, *subject, RDF_TYPE, obr_manchester_frames[i].type);
    return obr_manchester_frames[i].type;
  }
  return OBR_NO_TERM;
}

static void read_document(parser* p) {
  obr_id subject = 0;
  obr_term frame = OBR_NO_TERM;
  for (advance(p); p->kind != END;) {
    obr_term started = read_frame_start(p, &subject);
    if (started)
      frame = started;
    else if (take_keyword(p, "Prefix:"))
      read_prefix(p);
    else if (take_keyword(p, "Datatype:"))
      frame = OWL_CLASS;
    else if (frame && frame != OWL_ONTOLOGY && frame != OWL_NAMED_INDIVIDUAL)
      advance(p);
    else if (frame && (take_keyword(p, "Annotations:") || take_keyword(p, "Facts:")))
      read_list(p, subject, 0);
    else if (frame && take_keyword(p, "Types:"))
      read_list(p, subject, RDF_TYPE);
    else if (frame && take_keyword(p, "Import:"))
      read_list(p, subject, OWL_IMPORTS);
    else
      fail(p, "a frame, Types:, Facts: or Annotations: was expected");
  }
}

bool obr_manchester_parse(obr_triples* triples, const char* text, obr_report* report) {
  parser p = {.at = text, .line = 1, .triples = triples, .report = report};
  read_document(&p);
  free(p.token.items);
  free(p.scratch.items);
  obr_interner_free(&p.prefixes);
  obr_strings_free(&p.spaces);
  return !p.failed;
}
