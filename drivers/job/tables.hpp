#pragma once

#include <flatbuffers/flatbuffers.h>

#include <span>

#include "kernel/job/job_generated.h"
#include "kernel/math/plane.hpp"

// Make each call that writes to a builder a statement of its own: the order of a call's arguments differs between
// compilers, and with it would the job's bytes.
namespace steelpost::drivers {

class JobWriter;

// Keeps FlatBuffers out of the writer's header.
struct JobBuilder {
  static flatbuffers::FlatBufferBuilder& of(JobWriter& job);
};

inline fb::Point stored(kernel::Point point) { return {point.x, point.y}; }

// Writes `make(entry)` for each entry, then the vector of them.
template <typename Entries, typename Make>
auto write_tables(flatbuffers::FlatBufferBuilder& builder, const Entries& entries, Make make) {
  std::vector<decltype(make(*entries.begin()))> offsets;
  offsets.reserve(entries.size());
  for (const auto& entry : entries) offsets.push_back(make(entry));
  return builder.CreateVector(offsets);
}

template <typename Entries, typename Make>
auto write_structs(flatbuffers::FlatBufferBuilder& builder, const Entries& entries, Make make) {
  decltype(make(*entries.begin()))* structs = nullptr;
  const auto vector = builder.CreateUninitializedVectorOfStructs(entries.size(), &structs);
  for (const auto& entry : entries) *structs++ = make(entry);
  return vector;
}

// A sealed buffer inside another.
inline auto write_nested(flatbuffers::FlatBufferBuilder& builder, std::span<const std::uint8_t> bytes) {
  builder.ForceVectorAlignment(bytes.size(), 1, 8);
  return builder.CreateVector(bytes.data(), bytes.size());
}

}  // namespace steelpost::drivers
