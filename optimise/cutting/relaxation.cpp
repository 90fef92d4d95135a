#include "optimise/cutting/relaxation.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>

namespace steelpost::optimise::cutting {

Relaxation::Relaxation(const Catalogue& catalogue, const Patterns& start, Work& work)
    : catalogue_(catalogue), work_(work), pricer_(catalogue, work), solver_(std::make_unique<ClpSimplex>()) {
  auto rows = static_cast<int>(catalogue.kinds().size());
  for (const Stock& stock : catalogue.stocks()) {
    supply_rows_.push_back(stock.supply == kUnlimited ? -1 : rows++);
    unit_ = std::max(unit_, static_cast<double>(stock.cost));
  }
  solver_->setLogLevel(0);
  solver_->scaling(0);
  solver_->setDualTolerance(1e-8);
  solver_->resize(rows, 0);
  Patterns alone;
  for (std::uint32_t kind = 0; kind < catalogue.kinds().size(); ++kind) {
    Pattern& pattern = alone.emplace_back(Pattern{0, {{kind, 1}}, kUnlimited});
    pattern.stock = catalogue.cheapest_stock(pattern, catalogue.all().supply, work);
  }
  add(alone);
  add(start);
}

Relaxation::~Relaxation() = default;

void Relaxation::add(const Patterns& patterns) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> counts;
  std::vector<double> costs;
  for (const Pattern& pattern : patterns) {
    for (const Take take : pattern.takes) {
      rows.push_back(static_cast<int>(take.kind));
      counts.push_back(take.count);
    }
    if (supply_rows_[pattern.stock] >= 0) {
      rows.push_back(supply_rows_[pattern.stock]);
      counts.push_back(1);
    }
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(static_cast<double>(catalogue_.stocks()[pattern.stock].cost) / unit_);
    columns_.push_back(pattern);
  }
  solver_->addColumns(static_cast<int>(patterns.size()), nullptr, nullptr, costs.data(), starts.data(), rows.data(),
                      counts.data());
}

void Relaxation::restrict_to(const Rest& rest, std::span<const Pattern> barred) {
  for (std::size_t kind = 0; kind < rest.wanted.size(); ++kind)
    solver_->setRowBounds(static_cast<int>(kind), static_cast<double>(rest.wanted[kind]), COIN_DBL_MAX);
  for (std::size_t stock = 0; stock < supply_rows_.size(); ++stock) {
    if (supply_rows_[stock] >= 0)
      solver_->setRowBounds(supply_rows_[stock], -COIN_DBL_MAX, static_cast<double>(rest.supply[stock]));
  }
  for (std::size_t column = rest.wanted.size(); column < columns_.size(); ++column) {
    const auto is_same = [&](const Pattern& other) { return other.takes == columns_[column].takes; };
    const bool is_open = rest.allows(columns_[column]) > 0 && std::ranges::none_of(barred, is_same);
    const int index = static_cast<int>(column);
    solver_->setColumnUpper(index, is_open ? COIN_DBL_MAX : 0);
    if (solver_->statusExists() && solver_->getColumnStatus(index) != ClpSimplex::basic)
      solver_->setColumnStatus(index, ClpSimplex::atLowerBound);
  }
  work_.spend(columns_.size() * (40 + 3 * barred.size()));
}

// Each solve takes time for every column, and one that is needed again is soon found again.
void Relaxation::drop_idle() {
  const std::size_t kinds = catalogue_.kinds().size();
  const std::size_t kept = 3 * kinds + 100;
  if (columns_.size() < kinds + kept + kept / 2) return;
  std::vector<std::pair<double, int>> idle;
  for (auto column = static_cast<int>(kinds); column < solver_->numberColumns(); ++column) {
    if (solver_->getColumnStatus(column) == ClpSimplex::basic) continue;
    idle.emplace_back(solver_->columnUpper()[column] == 0 ? COIN_DBL_MAX : solver_->dualColumnSolution()[column],
                      column);
  }
  std::ranges::sort(idle, std::greater{});
  idle.resize(std::min(idle.size(), columns_.size() - kinds - kept));
  std::vector<int> dropped;
  for (const auto& [loss, column] : idle) {
    dropped.push_back(column);
    columns_[static_cast<std::size_t>(column)].takes.clear();
  }
  solver_->deleteColumns(static_cast<int>(dropped.size()), dropped.data());
  std::erase_if(columns_, [](const Pattern& pattern) { return pattern.takes.empty(); });
}

// Any values of the pieces prove a bound, once they are scaled so that no unlimited bar holds more than it costs: all
// pieces' worth, less what the limited bars can hold above their cost. So the bound does not rest on the solver.
double Relaxation::price(const Rest& rest, std::span<const Pattern> barred, Patterns& found) {
  const std::vector<Stock>& stocks = catalogue_.stocks();
  const double* duals = solver_->dualRowSolution();
  std::vector<double> values;
  double worth = 0;
  for (std::size_t kind = 0; kind < rest.wanted.size(); ++kind) {
    values.push_back(duals[kind] > 1e-12 ? duals[kind] : 0);
    worth += values.back() * static_cast<double>(rest.wanted[kind]);
  }
  const auto cost_of = [&](std::size_t stock) { return static_cast<double>(stocks[stock].cost) / unit_; };
  std::vector<double> prices;
  for (std::size_t stock = 0; stock < stocks.size(); ++stock)
    prices.push_back(cost_of(stock) - (supply_rows_[stock] < 0 ? 0 : std::min(0.0, duals[supply_rows_[stock]])));
  Pricer::Result result = pricer_.price(values, prices, rest, barred);
  found = std::move(result.patterns);
  double scale = 1;
  for (std::size_t stock = 0; stock < stocks.size(); ++stock) {
    if (supply_rows_[stock] < 0 && result.most[stock] > cost_of(stock))
      scale = std::min(scale, cost_of(stock) / result.most[stock]);
  }
  double bound = scale * worth;
  for (std::size_t stock = 0; stock < stocks.size(); ++stock) {
    if (supply_rows_[stock] >= 0)
      bound -= static_cast<double>(rest.supply[stock]) * std::max(0.0, scale * result.most[stock] - cost_of(stock));
  }
  return bound * unit_;
}

Relaxation::Solution Relaxation::solve(const Rest& rest, std::span<const Pattern> barred, Aim aim) {
  restrict_to(rest, barred);
  Solution solution;
  const auto rows = static_cast<std::size_t>(solver_->numberRows());
  solver_->setMaximumIterations(static_cast<int>(100 * rows + 1000));
  for (bool is_first = true;; is_first = false) {
    if (is_first) solver_->dual();
    if (!is_first || !solver_->isProvenOptimal()) solver_->primal();
    work_.spend(80'000 + 150 * columns_.size() +
                static_cast<std::size_t>(solver_->numberIterations()) * (2000 + 60 * rows + 8 * columns_.size()));
    if (!solver_->isProvenOptimal()) return solution;
    const double cost = solver_->objectiveValue() * unit_;
    if (cost <= aim.enough + 1e-7 * unit_ || work_.is_spent()) break;
    Patterns found;
    solution.bound = std::max(solution.bound, price(rest, barred, found));
    // What the solver has not taken up, it would be offered again and again.
    if (!is_first && solver_->numberIterations() == 0) found.clear();
    solution.expected = found.empty() ? std::max(solution.bound, cost - 1e-5 * unit_) : solution.bound;
    const double bound = static_cast<double>(catalogue_.rounded_up(solution.bound));
    const bool is_near = cost <= bound || (cost - solution.bound < 1e-4 * cost && cost <= aim.hopeless);
    if (found.empty() || bound > aim.hopeless || (is_near && aim.enough > 0)) break;
    drop_idle();
    add(found);
  }
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const double times = solver_->primalColumnSolution()[column];
    if (times > 1e-6) solution.shares.push_back({columns_[column], times});
  }
  return solution;
}

}  // namespace steelpost::optimise::cutting
