#include "occt/shim.hpp"

#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>

#include <algorithm>
#include <iostream>

namespace obr {
namespace {

std::recursive_mutex& kernel_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

} // namespace

std::string describe(const Standard_Failure& failure) {
  const char* message = failure.GetMessageString();
  return message && *message ? message : failure.DynamicType()->Name();
}

KernelLock::KernelLock()
    : guard_(kernel_mutex()), printers_(Message::DefaultMessenger()->Printers()),
      standard_output_(std::cout.rdbuf(nullptr)) {
  Message::DefaultMessenger()->ChangePrinters().Clear();
}

KernelLock::~KernelLock() {
  std::cout.rdbuf(standard_output_);
  Message::DefaultMessenger()->ChangePrinters().Append(printers_);
}

Setting::Setting(const char* name, int value) : name_(name), before_(Interface_Static::IVal(name)) {
  Interface_Static::SetIVal(name, value);
}

Setting::~Setting() {
  Interface_Static::SetIVal(name_, before_);
}

std::string count_and_list(std::vector<uint32_t> numbers, const char* noun, const char* prefix) {
  constexpr size_t most_listed = 20;
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  std::string text =
      std::to_string(numbers.size()) + " " + noun + (numbers.size() > 1 ? "s (" : " (");
  for (size_t i = 0; i < std::min(numbers.size(), most_listed); i++)
    text += (i ? ", " : "") + (prefix + std::to_string(numbers[i]));
  return text + (numbers.size() > most_listed ? ", ...)" : ")");
}

} // namespace obr
