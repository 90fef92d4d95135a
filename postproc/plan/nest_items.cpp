#include "postproc/plan/nest_items.hpp"

#include <memory>
#include <span>

#include "drivers/stock/nest_layout.hpp"

namespace steelpost::postproc {

void link_nests_to_items(const JobPlan& plan, std::size_t first_nest, drivers::PlanContext& context) {
  for (std::shared_ptr<const drivers::NestLayout>& nest : std::span(context.nests).subspan(first_nest)) {
    auto linked = std::make_shared<drivers::NestLayout>(*nest);
    for (std::size_t lot = 0; lot < linked->shapes.size(); ++lot) linked->shapes[lot].item = plan.items[lot];
    nest = std::move(linked);
  }
}

}  // namespace steelpost::postproc
