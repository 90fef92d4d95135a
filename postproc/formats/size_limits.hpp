#pragma once

#include <absl/status/statusor.h>

#include <cstdint>
#include <string>

// How large an order's file may be. docs/formats.md has the table.
namespace steelpost::postproc {

// NC, XNC and Unitechnik, which hold one part or element. No format has a lower limit.
inline constexpr std::size_t kMostSmallFileBytes = 16 << 20;
inline constexpr std::size_t kMostAssemblyBytes = 64 << 20;
// Of those formats: memory goes by these, and not by the bytes.
inline constexpr std::ptrdiff_t kMostFileLines = 1'000'000;
inline constexpr std::ptrdiff_t kMostFileTags = 1'000'000;

inline constexpr std::size_t kMostSegments = 1000;  // of one bar

inline constexpr const char* kIsNoOrder = "it is not PXML, BVBS, Unitechnik or a format of DSTV";
inline constexpr const char* kIsOtherStep = "it is STEP, but not of the schema PSS_2000_04";

// The limit of a file that starts with these bytes. Unimplemented, with one of the two causes, where it is no order.
absl::StatusOr<std::uintmax_t> most_bytes_for(std::string start);

// Empty for a text within the limits. Else the cause, such as "it has 1,200,000 lines, and the limit is 1,000,000".
std::string excess_of(std::string_view text, std::size_t most_bytes);

// Exporters put an IFC model beside their NC files.
bool is_other_step(std::string_view head);

}  // namespace steelpost::postproc
