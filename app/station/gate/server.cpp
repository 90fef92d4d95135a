#include "app/station/gate/server.hpp"

#include <httplib.h>

#include <array>
#include <cerrno>
#include <memory>
#include <string_view>
#include <utility>

#include "transport/channel.hpp"

namespace steelpost::station {
namespace {

// A stream of events holds a thread, so some are left for all else.
constexpr std::size_t kThreads = 64;
constexpr int kMostStreams = 40;
constexpr int kBacklog = 128;
constexpr std::size_t kMostHeadBytes = 65'536;
constexpr timeval kPatience{.tv_sec = 5, .tv_usec = 0};  // for each read and write
constexpr std::chrono::milliseconds kEventPause{100};
constexpr std::int64_t kHeartbeatMs = 2000;
// What a sender of a refused body is given to finish. Closing on unread bytes can cost it the answer.
constexpr std::int64_t kDrainMs = 2000;
constexpr std::array<const char*, kTopicCount> kTopicNames{"orders", "queue", "machines", "pieces", "plant"};

// Of a method that may have its fields there.
bool has_body(const httplib::Request& request) {
  return (request.method == "POST" || request.method == "DELETE") &&
         (request.has_header("Transfer-Encoding") || request.has_header("Content-Length"));
}

Request request_of(const httplib::Request& request) {
  return {.method = request.method == "HEAD" ? "GET" : request.method,
          .path = request.target.substr(0, request.target.find('?')),
          .query = {request.params.begin(), request.params.end()},
          .address = request.remote_addr,
          .header = [&request](const char* name) { return request.get_header_value(name); },
          .read_body = [](std::size_t) { return std::string(); }};
}

std::string read_body(const httplib::Request& request, const httplib::ContentReader& reader, std::size_t most_bytes) {
  if (request.is_multipart_form_data()) {
    throw Refusal(Why::bad_request, "BadBody",
                  "Send the file itself as the body, and no form: curl --data-binary @FILE.");
  }
  // The library would pass it over.
  if (request.method == "DELETE" && !request.has_header("Content-Length"))
    throw Refusal(Why::bad_request, "BadBody", "Send the body of a DELETE with its Content-Length.");
  std::string body;
  std::optional<std::int64_t> too_large_ms;
  // Unpacking the rest would only cost time.
  const std::int64_t drain_ms = request.has_header("Content-Encoding") ? 0 : kDrainMs;
  const bool is_whole = reader([&](const char* bytes, std::size_t size) {
    if (!too_large_ms && body.size() + size > most_bytes) too_large_ms = steady_ms();
    if (!too_large_ms) body.append(bytes, size);
    return !too_large_ms || steady_ms() < *too_large_ms + drain_ms;
  });
  if (too_large_ms) throw too_large(most_bytes);
  if (!is_whole) throw Refusal(Why::bad_request, "BadBody", "The body has broken off, so nothing was taken.");
  return body;
}

void respond(const httplib::Request& request, Answer answer, httplib::Response& response) {
  // The library would spend seconds on Brotli, and does not hold a range against the body's size.
  auto& own = const_cast<httplib::Request&>(request);
  own.headers.erase("Accept-Encoding");
  own.ranges.clear();
  response.status = answer.status;
  for (const auto& [name, value] : answer.headers) response.set_header(name, value);
  const auto set_default = [&](const char* name, const char* value) {
    if (!response.has_header(name)) response.set_header(name, value);
  };
  set_default("Cache-Control", "no-store");
  set_default("X-Content-Type-Options", "nosniff");
  set_default("Referrer-Policy", "same-origin");
  set_default("Content-Security-Policy",
              "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
              "base-uri 'none'; form-action 'self'; frame-ancestors 'self'");
  if (answer.type == "text/event-stream") return;
  response.set_header("Content-Type", answer.type);
  response.body = std::move(answer.body);
}

// One request and its answer. The library's own stream lets a request's head grow until the memory is gone.
class Connection final : public httplib::Stream {
 public:
  // Without `tls`, it is plain.
  Connection(int socket, SSL_CTX* tls) : socket_(socket), tls_(tls == nullptr ? nullptr : SSL_new(tls), SSL_free) {
    for (const int option : {SO_RCVTIMEO, SO_SNDTIMEO})
      setsockopt(socket, SOL_SOCKET, option, &kPatience, sizeof kPatience);
    is_open_ = tls == nullptr || (tls_ && SSL_set_fd(tls_.get(), socket) == 1 && SSL_accept(tls_.get()) == 1);
  }

  ~Connection() override {
    if (tls_ && is_open_) SSL_shutdown(tls_.get());
    shutdown(socket_.number(), SHUT_RDWR);
  }

  [[nodiscard]] bool is_readable() const override { return is_open_; }

  // So that a stream of events ends as soon as its page has gone.
  [[nodiscard]] bool is_writable() const override {
    char byte = 0;
    return is_open_ && recv(socket(), &byte, 1, MSG_PEEK | MSG_DONTWAIT) != 0;
  }

  ssize_t read(char* bytes, std::size_t size) override {
    // The library reads a head, and the lines between chunks, byte by byte.
    head_bytes_ = size == 1 ? head_bytes_ + 1 : 0;
    if (!is_open_ || head_bytes_ > kMostHeadBytes) return -1;
    while (unread_.empty()) {
      errno = 0;
      const ssize_t count = tls_ ? SSL_read(tls_.get(), buffer_.data(), static_cast<int>(buffer_.size()))
                                 : recv(socket(), buffer_.data(), buffer_.size(), 0);
      if (count <= 0 && errno != EINTR) return count;
      if (count > 0) unread_ = {buffer_.data(), static_cast<std::size_t>(count)};
    }
    const std::size_t count = unread_.copy(bytes, size);
    unread_.remove_prefix(count);
    return static_cast<ssize_t>(count);
  }

  ssize_t write(const char* bytes, std::size_t size) override {
    for (std::string_view rest(bytes, size); is_open_ && !rest.empty();) {
      const std::size_t part = std::min(rest.size(), buffer_.size());
      errno = 0;
      const ssize_t count = tls_ ? SSL_write(tls_.get(), rest.data(), static_cast<int>(part))
                                 : send(socket(), rest.data(), part, MSG_NOSIGNAL);
      if (count > 0) rest.remove_prefix(static_cast<std::size_t>(count));
      is_open_ = count > 0 || errno == EINTR;
    }
    return is_open_ ? static_cast<ssize_t>(size) : -1;
  }

  void get_remote_ip_and_port(std::string& address, int& /*port*/) const override {
    sockaddr_storage storage{};
    auto* peer = reinterpret_cast<sockaddr*>(&storage);
    socklen_t size = sizeof storage;
    std::array<char, NI_MAXHOST> host{};
    if (getpeername(socket(), peer, &size) == 0 &&
        getnameinfo(peer, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST) == 0)
      address = host.data();
  }

  void get_local_ip_and_port(std::string& /*address*/, int& /*port*/) const override {}
  [[nodiscard]] int socket() const override { return socket_.number(); }

 private:
  transport::Descriptor socket_;
  std::unique_ptr<SSL, void (*)(SSL*)> tls_;
  bool is_open_ = false;
  std::array<char, 16'384> buffer_{};
  std::string_view unread_;
  std::size_t head_bytes_ = 0;
};

class Listener final : public httplib::Server {
 public:
  explicit Listener(const station::Options& options) {
    if (options.tls_certificate.empty()) return;
    tls_.reset(SSL_CTX_new(TLS_server_method()));
    if (!tls_ || SSL_CTX_use_certificate_chain_file(tls_.get(), options.tls_certificate.c_str()) != 1 ||
        SSL_CTX_use_PrivateKey_file(tls_.get(), options.tls_key.c_str(), SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(tls_.get()) != 1) {
      throw Refusal(Why::unusable, "BadCertificate",
                    options.tls_certificate + " and " + options.tls_key +
                        " are no certificate and its key, as PEM without a password.");
    }
    SSL_CTX_set_min_proto_version(tls_.get(), TLS1_2_VERSION);
  }

 private:
  // One request for each connection. The library would read a refused request's body as the next request, which
  // another site's page could then write without an Origin.
  bool process_and_close_socket(int socket) override {
    Connection connection(socket, tls_.get());
    bool is_closed = false;
    return process_request(connection, true, is_closed, nullptr);
  }

  std::unique_ptr<SSL_CTX, void (*)(SSL_CTX*)> tls_{nullptr, SSL_CTX_free};
};

}  // namespace

class Server::Http {
 public:
  Http(Site& site, Address wanted) : address(std::move(wanted)), site_(site), server_(site.options) {
    server_.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    server_.set_tcp_nodelay(true);
    // In place of the library's SO_REUSEPORT, by which two stations would share a port.
    server_.set_socket_options([this](int socket) {
      const int yes = 1;
      setsockopt(socket_ = socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    const int port = address.port == 0 ? server_.bind_to_any_port(address.host)
                                       : (server_.bind_to_port(address.host, address.port) ? address.port : -1);
    if (port < 0 || ::listen(socket_, kBacklog) != 0) {
      throw Refusal(Why::unusable, "CannotListen",
                    "The station cannot listen on " + address.text() +
                        ": it is in use, or not this computer's. Choose another with --listen.");
    }
    address.port = port;
  }

  ~Http() { stop(); }

  void start(Gate& gate) {
    using Handled = httplib::Server::HandlerResponse;
    gate_ = &gate;
    server_.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
      if (has_body(request) && request.path.find_first_of("\r\n") == std::string::npos && request.path.size() < 500)
        return Handled::Unhandled;
      answer(request, nullptr, response);
      return Handled::Handled;
    });
    // Only a handler of this form gets the body as it comes. The library's pattern recurses, hence the short paths.
    const auto with_body = [this](const httplib::Request& request, httplib::Response& response,
                                  const httplib::ContentReader& reader) { answer(request, &reader, response); };
    server_.Post(".*", with_body).Delete(".*", with_body);
    server_.set_expect_100_continue_handler([this](const httplib::Request& request, httplib::Response& response) {
      std::optional<Answer> refusal = gate_->early_refusal(request_of(request));
      if (refusal) respond(request, std::move(*refusal), response);
      return refusal ? response.status : 100;
    });
    thread_ = std::thread([this] {
      server_.listen_after_bind();
      stops_ = true;
    });
    while (!server_.is_running() && !stops_) std::this_thread::yield();
  }

  void stop() {
    stops_ = true;
    if (!thread_.joinable()) return;
    server_.stop();
    thread_.join();
  }

  Address address;

 private:
  void answer(const httplib::Request& from, const httplib::ContentReader* reader, httplib::Response& response) {
    Request request = request_of(from);
    bool is_unread = reader != nullptr;
    request.read_body = [&](std::size_t most_bytes) {
      if (reader == nullptr && has_body(from)) throw Refusal(Why::not_found, "NotFound", "The path is too long.");
      is_unread = false;
      return reader == nullptr ? std::string() : read_body(from, *reader, most_bytes);
    };
    Answer answer = gate_->answer(request);
    if (is_unread && !from.is_multipart_form_data())
      (*reader)([until_ms = steady_ms() + kDrainMs](const char*, std::size_t) { return steady_ms() < until_ms; });
    if (answer.type == "text/event-stream" && !stream_events(gate_->token_of(request), response))
      answer = answer_for(Refusal(Why::too_often, "TooManyPages", "At most 40 pages may be open at once. Close one."));
    respond(from, std::move(answer), response);
  }

  bool stream_events(const std::string& token, httplib::Response& response) {
    if (++streams_ > kMostStreams) {
      --streams_;
      return false;
    }
    const auto provide = [this, token](std::size_t, httplib::DataSink& sink) {
      send_events(token, sink);
      sink.done();
      return true;
    };
    response.set_chunked_content_provider("text/event-stream", provide, [this](bool) { --streams_; });
    return true;
  }

  // Each topic is told at the start, so a page that has been away misses nothing.
  void send_events(const std::string& token, httplib::DataSink& sink) {
    std::array<std::optional<std::uint64_t>, kTopicCount> told;
    std::string text = "retry: 1000\n\n";
    for (std::int64_t beat_ms = steady_ms(); !stops_; std::this_thread::sleep_for(kEventPause)) {
      for (std::size_t topic = 0; topic < kTopicCount; ++topic) {
        const std::uint64_t version = site_.version(static_cast<Topic>(topic));
        if (std::exchange(told[topic], version) == version) continue;
        text += std::string("event: ") + kTopicNames[topic] +
                "\ndata: " + Json::object().set("version", version).text() + "\n\n";
      }
      if (steady_ms() - beat_ms > kHeartbeatMs) {
        if (!gate_->still_admits(token)) return;
        beat_ms = steady_ms();
        text += "event: alive\ndata: {}\n\n";
      }
      if (!text.empty() && !sink.write(text.data(), text.size())) return;
      text.clear();
    }
  }

  Site& site_;
  Gate* gate_ = nullptr;
  Listener server_;
  int socket_ = -1;
  std::atomic<int> streams_ = 0;
  std::atomic<bool> stops_ = false;
  std::thread thread_;
};

Server::Server(Site& site, Address address) : http_(std::make_unique<Http>(site, std::move(address))) {}

Server::~Server() = default;

const Address& Server::address() const { return http_->address; }

void Server::start(Gate& gate) { http_->start(gate); }

void Server::stop() { http_->stop(); }

}  // namespace steelpost::station
