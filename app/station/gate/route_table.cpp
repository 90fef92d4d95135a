#include "app/station/gate/route_table.hpp"

#include <algorithm>
#include <charconv>

#include "app/station/base/refusal.hpp"

namespace steelpost::station {
namespace {

std::vector<std::string_view> segments_of(std::string_view path) {
  std::vector<std::string_view> segments;
  while (path.size() > 1) {
    path.remove_prefix(1);
    segments.push_back(path.substr(0, path.find('/')));
    path.remove_prefix(segments.back().size());
  }
  return segments;
}

std::optional<std::string_view> name_in(std::string_view segment) {
  return segment.starts_with('{') ? std::optional(segment.substr(1, segment.size() - 2)) : std::nullopt;
}

// Each segment by itself, so that a name may hold a slash.
std::string decoded(std::string_view segment) {
  std::string text;
  for (std::size_t at = 0; at < segment.size(); ++at) {
    unsigned char byte = 0;
    const char* digits = segment.data() + at + 1;
    const bool is_escape = segment[at] == '%' && at + 2 < segment.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    text += is_escape ? static_cast<char>(byte) : segment[at];
    if (is_escape) at += 2;
  }
  return text;
}

std::optional<Fields> match(const Route& route, const std::vector<std::string_view>& given) {
  const std::vector<std::string_view> wanted = segments_of(route.path);
  if (wanted.size() != given.size()) return {};
  Fields fields;
  for (std::size_t place = 0; place < wanted.size(); ++place) {
    if (const auto name = name_in(wanted[place])) {
      fields.emplace(*name, decoded(given[place]));
    } else if (wanted[place] != given[place]) {
      return {};
    }
  }
  return fields;
}

const char* roles_for(Access access) {
  switch (access) {
    case Access::anyone: return "Needs no login.";
    case Access::viewer: return "For every role.";
    case Access::operator_only: return "For operator and admin.";
    case Access::operator_or_mes: return "For operator, mes and admin.";
    case Access::admin: break;
  }
  return "For admin.";
}

Json schema_of(std::string_view type) {
  Json schema = Json::object().set("type", type);
  return type == "array" ? schema.set("items", Json::object()) : schema;
}

Json operation_of(const Route& route) {
  Json parameters = Json::list();
  for (const std::string_view segment : segments_of(route.path)) {
    if (const auto name = name_in(segment))
      parameters.add(
          Json::object().set("name", *name).set("in", "path").set("required", true).set("schema", schema_of("string")));
  }
  const bool has_json = route.method == std::string_view("POST") && !route.takes_file && !route.parameters.empty();
  Json members = Json::object();
  for (const Parameter& each : route.parameters) {
    if (has_json) {
      members.set(each.name, schema_of(each.type).set("description", each.meaning));
    } else {
      parameters.add(Json::object()
                         .set("name", each.name)
                         .set("in", "query")
                         .set("description", each.meaning)
                         .set("schema", schema_of(each.type)));
    }
  }
  Json operation = Json::object()
                       .set("summary", route.summary)
                       .set("description", roles_for(route.access))
                       .set("parameters", parameters);
  if (has_json || route.takes_file) {
    const Json schema =
        has_json ? schema_of("object").set("properties", members) : schema_of("string").set("format", "binary");
    const Json content =
        Json::object().set(has_json ? "application/json" : "*/*", Json::object().set("schema", schema));
    operation.set("requestBody", Json::object().set("content", content));
  }
  if (route.access == Access::anyone) operation.set("security", Json::list());
  return operation.set(
      "responses", Json::raw(R"({"2XX":{"description":"Done"},"default":{"$ref":"#/components/responses/Refusal"}})"));
}

constexpr const char* kComponents =
    R"({"securitySchemes":{"token":{"type":"apiKey","in":"header","name":"Token"},"basic":{"type":"http","scheme":"basic"}},)"
    R"("responses":{"Refusal":{"description":"Nothing was changed","content":{"application/json":{"schema":)"
    R"({"type":"object","properties":{"code":{"type":"string"},"message":{"type":"string"}}}}}}}})";

}  // namespace

const Route& find_route(const Routes& routes, const std::string& method, const std::string& path, Fields& fields) {
  const std::vector<std::string_view> given = segments_of(path);
  const Route* best = nullptr;
  std::string other_methods;
  for (const Route& route : routes) {
    std::optional<Fields> found = match(route, given);
    if (!found) continue;
    if (route.method != method) {
      other_methods += (other_methods.empty() ? "" : " or ") + std::string(route.method);
    } else if (best == nullptr || found->size() < fields.size()) {
      best = &route;
      fields = std::move(*found);
    }
  }
  if (best != nullptr) return *best;
  if (!other_methods.empty())
    throw Refusal(Why::wrong_method, "WrongMethod", "This route takes " + other_methods + ".");
  throw Refusal(Why::not_found, "NotFound", "There is no such route; /api/openapi.json lists them.");
}

void add_field(const Route& route, const std::string& name, const std::string& value, Fields& fields) {
  const std::string shown = "\"" + name.substr(0, 40) + "\"";
  if (std::ranges::none_of(route.parameters, [&](const Parameter& each) { return each.name == name; })) {
    std::string known;
    for (const Parameter& each : route.parameters) known += (known.empty() ? "" : ", ") + std::string(each.name);
    throw Refusal(Why::bad_request, "BadField",
                  shown + " is unknown. This route takes " + (known.empty() ? "no field" : known) + ".");
  }
  if (!fields.emplace(name, value).second) throw Refusal(Why::bad_request, "BadField", shown + " is given twice.");
}

Json openapi_of(const Routes& routes) {
  std::map<std::string, Json> by_path;
  for (const Route& route : routes) {
    std::string method = route.method;
    std::ranges::transform(method, method.begin(), [](unsigned char each) { return std::tolower(each); });
    by_path.try_emplace(route.path, Json::object()).first->second.set(method, operation_of(route));
  }
  Json paths = Json::object();
  for (const auto& [path, operations] : by_path) paths.set(path, operations);
  return Json::object()
      .set("openapi", "3.0.3")
      .set("info", Json::object().set("title", "steelpost station").set("version", STEELPOST_VERSION))
      .set("security", Json::raw(R"([{"token":[]},{"basic":[]}])"))
      .set("components", Json::raw(kComponents))
      .set("paths", paths);
}

}  // namespace steelpost::station
