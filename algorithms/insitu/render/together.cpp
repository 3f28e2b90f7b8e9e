#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::insitu {
namespace {

class Together : public Renderer {
public:
    explicit Together(std::vector<std::unique_ptr<Renderer>> renderers) : renderers_(std::move(renderers)) {}

    void set_context(const StepContext& context) override {
        for (const auto& renderer : renderers_) renderer->set_context(context);
    }

    void set_reduced_count(Index blocks) override {
        for (const auto& renderer : renderers_) renderer->set_reduced_count(blocks);
    }

    void begin(const Scene& scene) override {
        for (const auto& renderer : renderers_) renderer->begin(scene);
    }

    bool shows(const Box& block, const Range& range) const override {
        return std::ranges::any_of(renderers_, [&](const auto& renderer) { return renderer->shows(block, range); });
    }

    double cost(const Block& block) const override {
        double sum = 0;
        for_those_that_show(block, [&](const Renderer& renderer) { sum += renderer.cost(block); });
        return sum;
    }

    void draw(const Block& block, int thread) override { draw_with(block, {}, thread); }

    void draw_with(const Block& block, const BlockExtras& extras, int thread) override {
        for_those_that_show(extras.gaps != nullptr ? extras.gaps->filled : block,
                            [&](Renderer& renderer) { renderer.draw_with(block, extras, thread); });
    }

    void end(const Scene& scene) override {
        for (const auto& renderer : renderers_) renderer->end(scene);
    }

private:
    template <class Use>
    void for_those_that_show(const Block& block, Use use) const {
        Range range;
        for (const double value : block.values) range = range.with({value, value});
        for (const auto& renderer : renderers_) {
            if (renderer->shows(block.box, range)) use(*renderer);
        }
    }

    std::vector<std::unique_ptr<Renderer>> renderers_;
};

}  // namespace

std::unique_ptr<Renderer> together(std::vector<std::unique_ptr<Renderer>> renderers) {
    return std::make_unique<Together>(std::move(renderers));
}

}  // namespace semigrid::insitu
