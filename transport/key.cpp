#include "transport/key.hpp"

#include <sodium.h>

#include <algorithm>
#include <fstream>
#include <vector>

// Each side sends 32 random bytes. The key of each direction is the keyed BLAKE2b of both and the sender's side. A
// record is a length of two bytes and a secretbox, whose nonce counts the records. The first record is the proof.
namespace steelpost::transport {
namespace {

constexpr std::size_t kLeastKeyCharacters = 16;
constexpr std::size_t kMostKeyCharacters = 4096;
constexpr std::size_t kLengthBytes = 2;
constexpr std::uint64_t kHandshakeUs = 2'000'000;

struct Direction {
  Key key{};
  std::array<std::uint8_t, crypto_secretbox_NONCEBYTES> nonce{};
};

class KeyedChannel final : public Channel {
 public:
  explicit KeyedChannel(std::unique_ptr<Channel> carrier) : carrier_(std::move(carrier)) {}

  bool shake_hands(const Key& key, Side side) {
    const std::uint64_t deadline_us = monotonic_us() + kHandshakeUs;
    Key own{};
    randombytes_buf(own.data(), own.size());
    carrier_->send(own);
    while (sealed_.size() < own.size()) {
      if (!fill(50) || monotonic_us() > deadline_us) return false;
    }
    Key other{};
    std::copy_n(sealed_.begin(), other.size(), other.begin());
    sealed_.erase(sealed_.begin(), sealed_.begin() + other.size());
    out_.key = derived(key, own, other, side);
    in_.key = derived(key, other, own, side == Side::host ? Side::controller : Side::host);

    send(Bytes(own).first(0));
    while (unseal() && sodium_is_zero(in_.nonce.data(), in_.nonce.size()) == 1) {
      if (!fill(50) || monotonic_us() > deadline_us) return false;
    }
    return !broken_;
  }

  void send(Bytes bytes) override {
    const std::size_t size = bytes.size() + crypto_secretbox_MACBYTES;
    std::vector<std::uint8_t> record(kLengthBytes + size);
    record[0] = static_cast<std::uint8_t>(size);
    record[1] = static_cast<std::uint8_t>(size >> 8);
    crypto_secretbox_easy(&record[kLengthBytes], bytes.data(), bytes.size(), out_.nonce.data(), out_.key.data());
    sodium_increment(out_.nonce.data(), out_.nonce.size());
    carrier_->send(record);
  }

  std::optional<Bytes> receive(int wait_ms) override {
    if (broken_ || (opened_.empty() && (!fill(wait_ms) || !unseal()))) return std::nullopt;
    handed_out_.clear();
    handed_out_.swap(opened_);
    return handed_out_;
  }

 private:
  static Key derived(const Key& key, const Key& senders, const Key& receivers, Side sender) {
    std::array<std::uint8_t, 2 * sizeof(Key) + 1> seed{static_cast<std::uint8_t>(sender)};
    std::copy(receivers.begin(), receivers.end(), std::copy(senders.begin(), senders.end(), &seed[1]));
    Key result{};
    crypto_generichash(result.data(), result.size(), seed.data(), seed.size(), key.data(), key.size());
    return result;
  }

  bool fill(int wait_ms) {
    const std::optional<Bytes> bytes = carrier_->receive(wait_ms);
    if (bytes) sealed_.insert(sealed_.end(), bytes->begin(), bytes->end());
    return bytes.has_value();
  }

  // Opens every whole record. False from the first that is not the next one of this connection.
  bool unseal() {
    while (!broken_ && sealed_.size() >= kLengthBytes) {
      const std::size_t size = sealed_[0] | (std::size_t{sealed_[1]} << 8);
      if (sealed_.size() < kLengthBytes + size) break;
      std::uint8_t* box = sealed_.data() + kLengthBytes;
      broken_ = crypto_secretbox_open_easy(box, box, size, in_.nonce.data(), in_.key.data()) != 0;
      if (broken_) break;
      sodium_increment(in_.nonce.data(), in_.nonce.size());
      opened_.insert(opened_.end(), box, box + size - crypto_secretbox_MACBYTES);
      sealed_.erase(sealed_.begin(), sealed_.begin() + static_cast<std::ptrdiff_t>(kLengthBytes + size));
    }
    return !broken_;
  }

  std::unique_ptr<Channel> carrier_;
  Direction out_;
  Direction in_;
  std::vector<std::uint8_t> sealed_;
  std::vector<std::uint8_t> opened_;
  std::vector<std::uint8_t> handed_out_;
  bool broken_ = false;
};

}  // namespace

Key read_key(const std::string& path) {
  if (sodium_init() < 0) throw Failure("libsodium cannot start");
  std::ifstream file(path, std::ios::binary);
  if (!file) throw system_failure("the key file " + path + " cannot be read");
  std::string text(kMostKeyCharacters + 1, ' ');
  text.resize(static_cast<std::size_t>(file.read(text.data(), std::ssize(text)).gcount()));
  const bool is_too_long = text.size() > kMostKeyCharacters;
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  constexpr const char* kBlanks = " \t\r\n";
  text.erase(text.find_last_not_of(kBlanks) + 1);
  text.erase(0, text.find_first_not_of(kBlanks));
  if (is_too_long || text.size() < kLeastKeyCharacters) {
    throw Failure("the key file " + path + " must hold " + std::to_string(kLeastKeyCharacters) + " to " +
                  std::to_string(kMostKeyCharacters) + " characters. Make one with: head -c 32 /dev/urandom | base64");
  }
  Key key{};
  crypto_generichash(key.data(), key.size(), reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), nullptr,
                     0);
  return key;
}

std::unique_ptr<Channel> with_key(std::unique_ptr<Channel> channel, const Key& key, Side side) {
  auto keyed = std::make_unique<KeyedChannel>(std::move(channel));
  return sodium_init() >= 0 && keyed->shake_hands(key, side) ? std::move(keyed) : nullptr;
}

}  // namespace steelpost::transport
