#include "unit.h"

#include "base/number.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static void expect_canonical(double value, const char* text) {
  obr_number number = obr_number_canonical(value);
  assert_string_equal(number.text, text);
}

TEST(doubles_are_short_and_have_an_exponent) {
  expect_canonical(67.5, "6.75E1");
  expect_canonical(0, "0.0E0");
  expect_canonical(-1e-7, "-1.0E-7");
  expect_canonical(0.1 + 0.2, "3.0000000000000004E-1");
  expect_canonical(2e100, "2.0E100");
}

TEST(any_double_reads_back_to_its_bits) {
  uint64_t bits = 2015;
  for (int i = 0; i < 200000; i++) {
    bits = bits * 6364136223846793005U + 1442695040888963407U;
    double value;
    memcpy(&value, &bits, sizeof value);
    if (!isfinite(value)) continue;
    obr_number number = obr_number_canonical(value);
    double back = strtod(number.text, NULL);
    assert_memory_equal(&back, &value, sizeof value);
  }
}

TEST(only_whole_finite_numbers_parse) {
  double value = 0;
  assert_true(obr_number_parse("+1.5E3", &value) && value == 1500);
  const char* const others[] = {"", "1,5", "INF", "NaN", "1e999", "1.5 ", "+-1"};
  for (size_t i = 0; i < OBR_LENGTH(others); i++) assert_false(obr_number_parse(others[i], &value));
}

TEST(terminal_text_has_no_controls) {
  obr_text text = {0};
  obr_text_put_printable(&text, "a\x1B[2J\xC2\x9B\xFF \xC3\xA4");
  assert_string_equal(text.items, "a\\x1B[2J\\xC2\\x9B\\xFF \xC3\xA4");
  free(text.items);
}

TEST(overlong_and_surrogate_utf8_is_invalid) {
  assert_true(obr_utf8_valid("\xF0\x9F\x94\xA9", 4));
  assert_false(obr_utf8_valid("\xC0\xAF", 2));
  assert_false(obr_utf8_valid("\xED\xA0\x80", 3));
  assert_false(obr_utf8_valid("\xE5\xBA", 2));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(doubles_are_short_and_have_an_exponent),
      cmocka_unit_test(any_double_reads_back_to_its_bits),
      cmocka_unit_test(only_whole_finite_numbers_parse),
      cmocka_unit_test(terminal_text_has_no_controls),
      cmocka_unit_test(overlong_and_surrogate_utf8_is_invalid),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
