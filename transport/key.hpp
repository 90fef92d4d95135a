#pragma once

#include "transport/channel.hpp"

namespace steelpost::transport {

using Key = std::array<std::uint8_t, 32>;

enum class Side : std::uint8_t { controller, host };

// The hash of a file's text, without the blanks and line ends around it.
Key read_key(const std::string& path);

// Each side proves that it has the key. From then on, bytes that were changed, repeated or recorded on another
// connection close the channel. Null where the other side has another key, or does not answer.
std::unique_ptr<Channel> with_key(std::unique_ptr<Channel> channel, const Key& key, Side side);

}  // namespace steelpost::transport
