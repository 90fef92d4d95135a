#include "app/station/gate/gate.hpp"

#include <absl/strings/escaping.h>

#include "app/station/gate/route_table.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station {
namespace {

constexpr std::size_t kMostFieldBytes = 1 << 18;
constexpr std::string_view kSession = "/api/session";
constexpr std::string_view kLogin = "/api/login";
constexpr std::string_view kLogout = "/api/logout";
constexpr std::string_view kPxmlLogin = "/Authentication/login";

std::optional<std::string> credentials_of(const Request& request, std::string_view scheme) {
  const std::string header = request.header("Authorization");
  if (!postproc::same_ignoring_case(std::string_view(header).substr(0, scheme.size()), scheme)) return {};
  return header.substr(scheme.size());
}

std::optional<std::pair<std::string, std::string>> basic_login_of(const Request& request) {
  const std::optional<std::string> encoded = credentials_of(request, "Basic ");
  std::string both;
  if (!encoded || !absl::Base64Unescape(*encoded, &both) || both.find(':') == std::string::npos) return {};
  return std::pair(both.substr(0, both.find(':')), both.substr(both.find(':') + 1));
}

bool has_simulated_machine(const postproc::Plant& plant) {
  return std::ranges::any_of(
      plant.machines, [](const auto& each) { return each.link.empty() && !drivers::is_workbench(*each.driver); });
}

}  // namespace

Answer answer_for(const Refusal& refusal) {
  Answer answer(Json::object().set("code", refusal.code).set("message", refusal.what()), static_cast<int>(refusal.why));
  if (refusal.why == Why::too_often) answer.headers.emplace_back("Retry-After", "5");
  // Not Basic, for which a browser would ask, and then send the password along with any site's request.
  if (refusal.why == Why::no_login) answer.headers.emplace_back("WWW-Authenticate", "Bearer");
  return answer;
}

Gate::Gate(Site& site, Routes& routes, Address address)
    : site_(site),
      routes_(routes),
      is_loopback_(address.is_loopback()),
      cookie_name_("steelpost_" + std::to_string(address.port) + "="),
      host_names_(site.options.hosts),
      rate_(site.options.most_calls_per_s),
      logins_(site) {
  host_names_.push_back(std::move(address.host));
  // Those without an answer need the request's headers, and are in `answer_own`.
  routes.push_back({"GET", std::string(kSession), Access::anyone, "Who is logged in, and whether work is simulated"});
  routes.push_back({"POST",
                    std::string(kLogin),
                    Access::anyone,
                    "A token, also as a cookie",
                    {{"name", "string", "Of the user"}, {"password", "string", "Of the user"}}});
  routes.push_back({"POST", std::string(kLogout), Access::anyone, "Ends the token"});
  routes.push_back(
      {"POST", std::string(kPxmlLogin), Access::anyone, "PXML's login: Basic authorisation gives a Token header"});
  routes.push_back({"GET",
                    kEventsPath,
                    Access::viewer,
                    "Server-sent events: orders, queue, machines, pieces and plant, as each changes",
                    {},
                    [](const Call&) { return Answer("", "text/event-stream"); }});
  routes.push_back({"GET", "/api/openapi.json", Access::anyone, "This description", {}, [this](const Call&) {
                      return openapi_of(routes_);
                    }});
}

bool Gate::needs_login() { return !is_loopback_ || has_users(site_.database); }

std::string Gate::token_of(const Request& request) const {
  if (std::string token = request.header("Token"); !token.empty()) return token;
  if (std::optional<std::string> token = credentials_of(request, "Bearer ")) return std::move(*token);
  const std::string cookies = " " + request.header("Cookie");
  const std::size_t name = cookies.find(" " + cookie_name_);
  if (name == std::string::npos) return "";
  const std::size_t value = name + 1 + cookie_name_.size();
  return cookies.substr(value, cookies.find(';', value) - value);
}

bool Gate::still_admits(const std::string& token) {
  try {
    return !needs_login() || logins_.user_of(token);
  } catch (const Refusal&) {
    return false;
  }
}

std::optional<User> Gate::user_of(const Request& request) {
  if (!needs_login()) return User{kLocalUser, "admin"};
  if (std::optional<User> user = logins_.user_of(token_of(request))) return user;
  const auto login = basic_login_of(request);
  return login ? std::optional(logins_.check(login->first, login->second, request.address)) : std::nullopt;
}

void Gate::check_site(const Request& request) const {
  const std::string host = request.header("Host");
  if (!host.empty() && !is_own_host(host, host_names_)) {
    throw Refusal(
        Why::forbidden, "WrongHost",
        "The station does not know itself by this name. Call it by its address, or start it with --host NAME.");
  }
  const std::string origin = request.header("Origin");
  const std::string fetched_by = request.header("Sec-Fetch-Site");
  const bool is_foreign = origin.empty()
                              ? request.method != "GET" && (fetched_by == "cross-site" || fetched_by == "same-site")
                              : !is_same_site(origin, host);
  if (is_foreign) throw Refusal(Why::forbidden, "WrongOrigin", "Another site's page may not call the station.");
}

Gate::Admitted Gate::admit(const Request& request, bool counts) {
  // Nothing may stand between an operator and a stop.
  const bool stops = request.path.starts_with("/api/machines/") &&
                     (request.path.ends_with("/hold") || request.path.ends_with("/abort"));
  if (counts && !stops && !rate_.admits(request.address, steady_ms())) {
    throw Refusal(
        Why::too_often, "TooManyCalls",
        "One address may call " + std::to_string(site_.options.most_calls_per_s) + " times a second. Call less often.");
  }
  check_site(request);
  Admitted admitted;
  const Route& route = find_route(routes_, request.method, request.path, admitted.call.fields);
  admitted.route = &route;
  if (route.access != Access::anyone || route.path == kSession) admitted.user = user_of(request);
  if (route.access != Access::anyone) {
    if (!admitted.user) throw Refusal(Why::no_login, "NoLogin", "Log in first: the token is missing, or has expired.");
    if (!admitted.user->may(route.access))
      throw Refusal(Why::forbidden, "Forbidden", "The role " + admitted.user->role + " may not do this.");
  }
  admitted.most_bytes =
      route.takes_file ? static_cast<std::size_t>(site_.options.most_upload_mb) << 20 : kMostFieldBytes;
  if (std::strtoull(request.header("Content-Length").c_str(), nullptr, 10) > admitted.most_bytes)
    throw too_large(admitted.most_bytes);
  return admitted;
}

std::optional<Answer> Gate::early_refusal(const Request& request) {
  try {
    admit(request, false);
    return {};
  } catch (const Refusal& refusal) {
    return answer_for(refusal);
  }
}

Answer Gate::answer(const Request& request) {
  try {
    Admitted admitted = admit(request, true);
    const Route& route = *admitted.route;
    Call& call = admitted.call;
    const std::string body = request.read_body(admitted.most_bytes);
    // A reader's extra fields, such as one that defeats a cache, change nothing.
    for (const auto& [name, value] : request.query) {
      if (request.method != "GET" || !route.parameters.empty()) add_field(route, name, value, call.fields);
    }
    if (!route.takes_file && !body.empty() && route.path != kPxmlLogin) {
      for (const auto& [name, value] : read_fields(body)) add_field(route, name, value, call.fields);
    }
    call.user = admitted.user ? admitted.user->name : "";
    call.body = body;
    call.content_type = request.header("Content-Type");
    call.accept = request.header("Accept");
    return route.answer ? route.answer(call) : answer_own(request, admitted);
  } catch (const Refusal& refusal) {
    if (refusal.why == Why::broken) Site::log(request.method + " " + request.path + ": " + refusal.what());
    return answer_for(refusal);
  } catch (const std::exception& error) {
    Site::log(request.method + " " + request.path + ": " + error.what());
    return answer_for(Refusal(Why::broken, "Failed", "The station has failed at this; its log says why."));
  }
}

std::string Gate::cookie(const std::string& token, int seconds) const {
  return cookie_name_ + token + "; Path=/; HttpOnly; SameSite=Strict; Max-Age=" + std::to_string(seconds) +
         (site_.options.tls_certificate.empty() ? "" : "; Secure");
}

Answer Gate::log_in(const Request& request, const std::string& name, const std::string& password) {
  // A client that always logs in also works before there is a user. That token is good for nothing afterwards.
  const User user = needs_login() ? logins_.check(name, password, request.address) : User{kLocalUser, "admin"};
  const std::string token = logins_.log_in(user, request.address);
  Answer answer(Json::object()
                    .set("token", token)
                    .set("user", user.name)
                    .set("role", user.role)
                    .set("expires_in_s", site_.options.token_s));
  answer.headers = {{"Token", token}, {"Set-Cookie", cookie(token, site_.options.token_s)}};
  return answer;
}

Answer Gate::answer_own(const Request& request, const Admitted& admitted) {
  const std::string& path = admitted.route->path;
  if (path == kLogin) return log_in(request, admitted.call.text("name"), admitted.call.text("password"));
  if (path == kPxmlLogin) {
    const auto login = basic_login_of(request);
    if (!login && needs_login())
      throw Refusal(Why::no_login, "NoLogin", "Send the name and password as Basic authorisation.");
    return log_in(request, login ? login->first : "", login ? login->second : "");
  }
  if (path == kLogout) {
    logins_.log_out(token_of(request));
    Answer answer(Json::object());
    answer.headers = {{"Set-Cookie", cookie("", 0)}};
    return answer;
  }
  Json session = Json::object().set("needs_login", needs_login());
  if (admitted.user) session.set("user", admitted.user->name).set("role", admitted.user->role);
  return session.set("simulated", has_simulated_machine(*site_.plant()))
      .set("auto", site_.options.is_auto)
      .set("speed", site_.options.speed)
      .set("version", STEELPOST_VERSION);
}

Refusal too_large(std::size_t most_bytes) {
  return {Why::too_large, "TooLarge",
          "The body may have at most " + std::to_string(most_bytes) +
              " bytes. Split a larger order, or raise --max-upload-mb."};
}

}  // namespace steelpost::station
