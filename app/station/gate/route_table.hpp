#pragma once

#include "app/station/base/routes.hpp"

namespace steelpost::station {

// The route for that path, of those that fit the one with the fewest {names}. Their values go into `fields`.
const Route& find_route(const Routes& routes, const std::string& method, const std::string& path, Fields& fields);
// Refuses a field that the route does not list, or that is there already.
void add_field(const Route& route, const std::string& name, const std::string& value, Fields& fields);

Json openapi_of(const Routes& routes);

}  // namespace steelpost::station
