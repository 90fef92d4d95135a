#pragma once

#include "kernel/job/checksum.hpp"
#include "kernel/job/job_generated.h"
#include "kernel/job/refusal.hpp"

// Jobs, blocks and machines are sealed alike: a size prefix, an identifier, a version, and a checksum over every byte.
namespace steelpost::kernel {

inline constexpr std::uint32_t kJobVersion = 1;
inline constexpr const char* kBlockIdentifier = "STPB";
inline constexpr const char* kMachineIdentifier = "STPM";

// Where the root table's checksum lies in a verified buffer; 0 if it has none.
template <typename Root>
std::size_t checksum_offset(Bytes bytes) {
  const auto* root = flatbuffers::GetSizePrefixedRoot<flatbuffers::Table>(bytes.data());
  const std::uint8_t* field = root->GetAddressOf(Root::VT_CHECKSUM);
  return field == nullptr ? 0 : static_cast<std::size_t>(field - bytes.data());
}

template <typename Root>
void seal(std::span<std::uint8_t> bytes) {
  const std::size_t offset = checksum_offset<Root>(bytes);
  flatbuffers::WriteScalar(&bytes[offset], crc32_around(bytes, offset));
}

// `bytes` must be aligned to 8.
template <typename Root>
Refusal unseal(Bytes bytes, const char* identifier, const Root*& root) {
  constexpr std::size_t kHeaderBytes = 12;
  if (bytes.size() < kHeaderBytes || !flatbuffers::BufferHasIdentifier(bytes.data(), identifier, true)) {
    return Refusal::not_a_job;
  }
  if (bytes.size() >= FLATBUFFERS_MAX_BUFFER_SIZE) return Refusal::too_large;
  if (flatbuffers::GetPrefixedSize(bytes.data()) != bytes.size() - sizeof(std::uint32_t)) return Refusal::cut_off;
  constexpr flatbuffers::uoffset_t kMostDepth = 16;
  flatbuffers::Verifier verifier(bytes.data(), bytes.size(), kMostDepth,
                                 static_cast<flatbuffers::uoffset_t>(bytes.size()));
  if (!verifier.VerifySizePrefixedBuffer<Root>(identifier)) return Refusal::damaged;
  root = flatbuffers::GetSizePrefixedRoot<Root>(bytes.data());
  const std::size_t offset = checksum_offset<Root>(bytes);
  if (offset == 0 || root->checksum() != crc32_around(bytes, offset)) return Refusal::wrong_checksum;
  return root->version() > kJobVersion ? Refusal::newer_version : Refusal::none;
}

// The FlatBuffers verifier holds a vector to the alignment of its length alone.
template <typename Element>
bool aligned(const flatbuffers::Vector<Element>* vector) {
  return vector->size() == 0 || reinterpret_cast<std::uintptr_t>(vector->Data()) % 8 == 0;
}

}  // namespace steelpost::kernel
