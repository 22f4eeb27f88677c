/* libFuzzer's entry to all that reads bytes before OpenCASCADE does. scripts/fuzz runs it. */
#include "input/input.h"

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  obr_input input = {0};
  obr_report report = {0};
  obr_text_add(&input.bytes, data, size);
  bool prepared = obr_input_prepare(&input, NULL, &report);
  if (prepared == obr_report_has(&report, OBR_ERROR)) abort();
  if (prepared && input.kind == OBR_INPUT_STEP) {
    for (size_t i = 0; i < input.bytes.count; i++)
      if (!input.bytes.items[i] || input.bytes.items[i] & 0x80) abort();
  }
  obr_input_free(&input);
  obr_report_free(&report);
  return 0;
}
