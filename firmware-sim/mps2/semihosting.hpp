#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <span>

// The emulator's files and exit status, for the test images. On a board without a debugger these calls are faults.
namespace steelpost::mps2 {

extern "C" std::uintptr_t semihost(std::uintptr_t call, const void* arguments);

inline void print(const char* text) { semihost(0x04, text); }

[[noreturn]] inline void leave(std::uintptr_t status) {
  const std::array<std::uintptr_t, 2> arguments{0x20026, status};
  for (;;) semihost(0x20, arguments.data());
}

class HostFile {
 public:
  enum class Mode : std::uint8_t { read = 1, write = 5 };

  HostFile(const char* name, Mode mode) : handle_(call(0x01, address(name), std::uintptr_t(mode), std::strlen(name))) {}

  // How much it got: 0 at the end, and on an error.
  [[nodiscard]] std::size_t read(std::span<std::uint8_t> room) const {
    const std::uintptr_t lacking = call(0x06, handle_, address(room.data()), room.size());
    return lacking > room.size() ? 0 : room.size() - lacking;
  }
  [[nodiscard]] bool write(std::span<const std::uint8_t> bytes) const {
    return call(0x05, handle_, address(bytes.data()), bytes.size()) == 0;
  }

 private:
  static std::uintptr_t address(const void* memory) { return reinterpret_cast<std::uintptr_t>(memory); }
  static std::uintptr_t call(std::uintptr_t number, std::uintptr_t first, std::uintptr_t second, std::uintptr_t third) {
    const std::array arguments{first, second, third};
    return semihost(number, arguments.data());
  }

  std::uintptr_t handle_;
};

}  // namespace steelpost::mps2
