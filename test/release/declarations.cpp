// Compiles and links only while every released header and public declaration is there. Nothing here is run.
#include "declarations.inc"

// The templates that declarations.inc leaves out, since their arguments have to be chosen.
namespace semigrid {
namespace {

using Reals = DenseVector<double>;
using Flags = DenseVector<bool>;
using SparseInts = SparseVector<int>;
using SparseReals = SparseVector<double>;
using SparseIndices = SparseVector<Index>;
using IndexSpan = std::span<const Index>;
using RealSpan = std::span<const double>;
using Visitor = void (*)(Index, Index, double);

/// Some value that may only be read.
template <class T>
const T& the() {
    return a<const T&>();
}

template <class... Monoids>
constexpr bool are_monoids = (Monoid<Monoids, double> && ...);

}  // namespace

void uses_semirings() {
    static_assert(Value<double> && !Value<std::string>);
    static_assert(are_monoids<Plus, Min, Max> && Monoid<Or, bool> && Monoid<And, bool>);
    static_assert(KeepsLeastOperand<Select2ndMin> && !KeepsLeastOperand<MinPlus>);
    static_assert(Semiring<PlusTimes, double, int> && !Semiring<Plus, double, int>);
    static_assert(std::same_as<Product<PlusTimes, double, int>, double>);
    static_assert(Plus::identity<int>() == 0 && Min::identity<int>() > 0 && Max::identity<int>() < 0);
    static_assert(Plus::add(2, 3) == 5 && Min::add(2, 3) == 2 && Max::add(2, 3) == 3);
    static_assert(Select2ndMin::multiply(2, 3) == 3 && PlusTimes::multiply(2, 3) == 6 && MinPlus::multiply(2, 3) == 5);
    static_assert(MinMax::multiply(2, 3) == 3 && OrAnd::multiply(2, 3));
    TYPE_OF((the<ExactSum>() + the<ExactSum>()), ExactSum);
}

void uses_plain_types() {
    static_assert(std::constructible_from<Error, std::string> && std::constructible_from<LocalError, std::string>);
    static_assert(std::equality_comparable<Indexed<double>> && std::equality_comparable<Envelope>);
    TYPE_OF((the<Indexed<double>>() < the<Indexed<double>>()), bool);
}

void uses_communication(const Communicator& comm) {
    GIVES((comm.all_reduce<Plus>(1.0)), double);
    GIVES((comm.all_gather(1.0)), std::vector<double>);
    GIVES((comm.broadcast(1.0)), double);
    GIVES((comm.broadcast(1.0, 0)), double);
    GIVES((the<Grid>().run(a<int (*)()>())), int);
    TYPE_OF((pack(1, 1, a<int (*)(std::size_t)>(), a<double (*)(std::size_t)>())), Parcels<double>);
    TYPE_OF((exchange(comm, a<Parcels<double>>())), Parcels<double>);
    TYPE_OF((in_turn_on_rank_0(comm, a<RealSpan>(), a<void (*)(RealSpan)>())), void);
    TYPE_OF((deliver(comm, a<Buffer<double>>(), a<int (*)(double)>())), Buffer<double>);
    TYPE_OF((a<ReduceByKey<Plus, double>&>().finish(a<int (*)(Index)>())), Buffer<Indexed<double>>);
}

void uses_vectors(const SparseInts& x, const Reals& y, const SparseIndices& at) {
    static_assert(Dense<Reals> && Dense<Indices> && !Dense<int> && std::same_as<ValueOf<Reals>, double>);
    TYPE_OF((DenseVector(the<Indices>())), DenseVector<Index>);
    TYPE_OF((SparseVector(y)), SparseReals);
    TYPE_OF((view(a<int (*)(double, double)>(), y, y)[0]), int);
    TYPE_OF((with_index(y)[0]), Indexed<double>);
    TYPE_OF((transform(x, a<Index (*)(int, double)>(), y)), SparseIndices);
    TYPE_OF((join(x, x)), SparseInts);
    TYPE_OF((sample(x, y)), SparseReals);
    TYPE_OF((gather(y, a<IndexSpan>())), Buffer<double>);
    TYPE_OF((gather(y, at)), SparseReals);
    TYPE_OF((scatter(a<Reals&>(), a<IndexSpan>(), a<RealSpan>())), void);
    TYPE_OF((scatter<Plus>(a<Reals&>(), a<IndexSpan>(), a<RealSpan>())), void);
    TYPE_OF((scatter(a<Reals&>(), at, y)), void);
    TYPE_OF((scatter<Plus>(a<Reals&>(), at, y)), void);
    TYPE_OF((sparse_vector(the<Layout>(), a<IndexSpan>(), a<RealSpan>())), SparseReals);
    TYPE_OF((sparse_vector<double, Plus>(the<Layout>(), a<IndexSpan>(), a<RealSpan>())), SparseReals);
    TYPE_OF((redistribute(y, the<Layout>())), Reals);
    TYPE_OF((replicate(y)), Buffer<double>);
}

void uses_matrices(const Matrix<double>& matrix) {
    TYPE_OF((Graph(matrix)), Graph);
    TYPE_OF((matrix.for_each_local_entry(a<Visitor>())), void);
    TYPE_OF((column_counts(matrix)), DenseVector<Index>);
    TYPE_OF((build_matrix<double>(the<Grid>(), a<EntrySource&>())), Matrix<double>);
    TYPE_OF((build_matrix<int, Min>(the<Grid>(), a<EntrySource&>(), a<std::optional<Triple<int>> (*)(const Entry&)>())),
            Matrix<int>);
    static_assert(std::same_as<MatrixBuilder<double>, MatrixBuilder<double, Plus>>);
}

void uses_the_six_primitives(const Matrix<bool>& matrix, const SparseInts& x, const Reals& y) {
    TYPE_OF((ind(x)), std::vector<Index>);
    TYPE_OF((select(x, y, a<bool (*)(double)>())), SparseInts);
    TYPE_OF((select(x, the<Flags>())), SparseInts);
    TYPE_OF((select_if(x, a<bool (*)(int, double)>(), y)), SparseInts);
    TYPE_OF((select_if(y, a<bool (*)(double, double)>(), y)), SparseReals);
    TYPE_OF((set(a<DenseVector<int>&>(), x)), void);
    TYPE_OF((set<Plus>(a<DenseVector<int>&>(), x)), void);
    TYPE_OF((set(a<Labels<int>&>(), x)), void);
    TYPE_OF((unset(the<Labels<int>>())), Unset<int>);
    TYPE_OF((spmspv<Select2ndMin>(matrix, x)), SparseInts);
    TYPE_OF((spmspv<Select2ndMin>(matrix, x, a<Unset<int>>())), SparseInts);
    TYPE_OF((spmspv<Select2ndMin>(matrix, x, the<Flags>())), SparseInts);
    TYPE_OF((reduce<Min>(x, y)), double);
    TYPE_OF((reduce<Min>(x)), int);
    TYPE_OF((reduce<Min>(y)), double);
    TYPE_OF((sortperm(x, y)), SparseIndices);
    TYPE_OF((sortperm(x, y, Index{1})), SparseIndices);
    TYPE_OF((sortperm(x)), SparseIndices);
    TYPE_OF((sortperm(x, Index{1})), SparseIndices);
}

void uses_combblas(const CombBlasDcscMatrix<double>& matrix, const CombBlasSparseVector<double>& x,
                   const CombBlasVector<double>& y) {
    TYPE_OF((for_each_local_entry(matrix, a<Visitor>())), void);
    TYPE_OF((from_combblas(the<CombBlasMatrix<double>>())), Matrix<double>);
    TYPE_OF((from_combblas(matrix)), Matrix<double>);
    TYPE_OF((from_combblas(y, the<Layout>())), Reals);
    TYPE_OF((from_combblas(x, the<Layout>())), SparseReals);
    TYPE_OF((from_combblas(y)), Reals);
    TYPE_OF((to_combblas(the<Reals>())), combblas::FullyDistVec<Index, double>);
    TYPE_OF((to_combblas(the<SparseReals>())), combblas::FullyDistSpVec<Index, double>);
    TYPE_OF((to_combblas(the<Matrix<double>>())), combblas::SpParMat<Index, double, combblas::SpDCCols<Index, double>>);
    TYPE_OF((ind(x)), std::vector<Index>);
    TYPE_OF((select(x, y, a<bool (*)(double)>())), CombBlasSparseVector<double>);
    TYPE_OF((set(a<CombBlasVector<double>&>(), x)), void);
    TYPE_OF((spmspv<PlusTimes>(matrix, x)), CombBlasSparseVector<double>);
    TYPE_OF((reduce<Min>(x, y)), double);
    TYPE_OF((sortperm(x, y)), CombBlasSparseVector<Index>);
    TYPE_OF((sortperm(x, y, Index{1})), CombBlasSparseVector<Index>);
    TYPE_OF((acquire(matrix, the<Resolution>())), VisualizationMatrix);
    TYPE_OF((acquire(matrix, the<Resolution>(), the<VisualFunction>())), VisualizationMatrix);
}

void uses_visualization(Acquisition& acquisition) {
    GIVES((the<VisualFunction>().with([](auto function) { function(the<Entry>()); })), void);
    GIVES((the<VisualizationMatrix>().for_each_local(a<Visitor>())), void);
    GIVES((acquisition.add(the<Matrix<double>>())), void);
    GIVES((acquisition.add_csr(0, 1, a<const Index*>(), a<const int*>(), a<const double*>())), void);
    GIVES((acquisition.add_csr(0, 1, a<const int*>(), a<const int*>(), a<const float*>(), 1)), void);
}

namespace insitu {

// The library holds these for two types.
template <class T>
void uses_fields(Pipeline& pipeline, const FieldView<T>& field) {
    GIVES((field.for_each_row(a<void (*)(const T*, Point)>())), void);
    GIVES((score_blocks(field, the<BlockGrid>(), the<Box>(), the<Scoring>())), std::vector<double>);
    GIVES((block_ranges(field, the<BlockGrid>(), the<Box>())), std::vector<Range>);
    GIVES((block_ranges(field, the<BlockGrid>(), the<Box>(), 1)), std::vector<Range>);
    GIVES((pipeline.step(field, a<Renderer&>())), Step);
    GIVES((pipeline.step(a<const T*>(), a<Renderer&>())), Step);
    GIVES((pipeline.scores(field, the<Scoring>())), Reals);
    GIVES((survey(pipeline, field)), Survey);
    GIVES((the<FieldSeries>().read(0, the<Box>(), a<Buffer<T>&>())), void);
}

template void uses_fields(Pipeline&, const FieldView<float>&);
template void uses_fields(Pipeline&, const FieldView<double>&);

}  // namespace insitu
}  // namespace semigrid

int main() {}
