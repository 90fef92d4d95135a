#include "tests/support/station.hpp"

#include <httplib.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include <csignal>
#include <nlohmann/json.hpp>
#include <utility>

namespace steelpost::test {

using nlohmann::json;

JsonValue JsonValue::operator[](const std::string& pointer) const {
  const json whole = json::parse(text_, nullptr, false);
  const json::json_pointer place(pointer);
  return JsonValue(!whole.is_discarded() && whole.contains(place) ? whole.at(place).dump() : "null");
}

std::string JsonValue::text() const { return text_.starts_with('"') ? json::parse(text_).get<std::string>() : text_; }

double JsonValue::number() const {
  const json value = json::parse(text_, nullptr, false);
  REQUIRE_MESSAGE(value.is_number(), text_, " is no number");
  return value.get<double>();
}

std::vector<JsonValue> JsonValue::entries() const {
  std::vector<JsonValue> all;
  for (const json& entry : json::parse(text_)) all.emplace_back(entry.dump());
  return all;
}

std::string Reply::header(const std::string& name) const {
  const auto found = std::ranges::find(headers, name, &Headers::value_type::first);
  return found == headers.end() ? "" : found->second;
}

bool eventually(const std::function<bool()>& condition, int most_s) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::seconds(most_s);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > end) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(15));
  }
  return true;
}

Station::Station(const Scratch& scratch, const std::string& flags, const std::string& environment)
    : scratch_(scratch), has_tls_(has(flags, "--tls-cert")) {
  std::signal(SIGPIPE, SIG_IGN);
  scratch.write("station.log", "");
  const std::string command = "cd '" + scratch.path("") + "' && exec env " + environment + " '" +
                              build_path("bin/steelpost") + "' serve --data data --listen 127.0.0.1:0 " +
                              (has(flags, "--settle-ms") ? "" : "--settle-ms 100 ") + flags + " 2>station.log";
  pid_ = fork();
  if (pid_ == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
    _exit(127);
  }
  const std::string mark = "://127.0.0.1:";
  std::string log;
  eventually([&] {
    if (waitpid(pid_, nullptr, WNOHANG) != 0) pid_ = 0;
    log = scratch.read("station.log");
    return pid_ == 0 || has(log, mark);
  });
  if (!has(log, mark)) kill();
  REQUIRE_MESSAGE(pid_ != 0, log);
  port_ = std::stoi(log.substr(log.find(mark) + mark.size()));
}

Station::~Station() {
  if (pid_ == 0) return;
  ::kill(pid_, SIGTERM);
  int status = -1;
  if (!eventually([&] { return waitpid(pid_, &status, WNOHANG) != 0; })) kill();
  CHECK_MESSAGE(status == 0, scratch_.read("station.log"));
}

void Station::kill() {
  if (pid_ == 0) return;
  ::kill(pid_, SIGKILL);
  waitpid(std::exchange(pid_, 0), nullptr, 0);
}

Reply Station::call(const std::string& method, const std::string& path, const std::string& body,
                    const Headers& headers) const {
  httplib::Client client((has_tls_ ? "https://127.0.0.1:" : "http://127.0.0.1:") + std::to_string(port_));
  client.enable_server_certificate_verification(false);
  client.set_read_timeout(120);
  client.set_write_timeout(120);
  httplib::Request request;
  request.method = method;
  request.path = path;
  request.body = body;
  request.headers = {headers.begin(), headers.end()};
  if (!token.empty()) request.set_header("Token", token);
  const httplib::Result result = client.send(request);
  if (!result) return {};
  return {result->status, result->body, {result->headers.begin(), result->headers.end()}};
}

std::string Station::load(const std::string& name, const std::string& content) const {
  const Reply reply = post("/api/orders?name=" + name, content);
  REQUIRE_MESSAGE(reply.status == 201, reply.body);
  return "/api/orders/" + reply["/id"].text();
}

}  // namespace steelpost::test
