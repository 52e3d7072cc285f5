// Figure 1 at the paper's parameters, round by round on NTL and SHA-3, the libraries that the
// paper names. This is sternlab's code, not the authors'.
//
// build: g++ -O2 ntl_baseline.cpp -lntl -lcrypto -o ntl_baseline
// usage: ntl_baseline LOG2_MEMBERS HASH, where HASH is OpenSSL's name, such as SHA3-224.
// For each line "sign" or "verify" on standard input, it prints the CPU seconds of 140 rounds.
//
// "sign" is the commitment phase alone. "verify" checks both opened commitments of every round,
// and as in the paper it gets a seed for the permutations (challenge 2) or all coins (challenge 3).
#include <NTL/ZZ.h>
#include <NTL/mat_GF2.h>
#include <openssl/evp.h>

#include <array>
#include <ctime>
#include <iostream>
#include <numeric>
#include <string>
#include <vector>

using namespace NTL;
using Perm = std::vector<uint16_t>;
using Digest = std::array<unsigned char, EVP_MAX_MD_SIZE>;

const long n = 2048, k = 1696, t = 32, m = 2756, r = 550, omega = 121, kappa = 140, lambda = 80;
long l, N;
mat_GF2 H, A, G;
vec_GF2 syndrome, ciphertext;
const EVP_MD* hash;

struct Values { vec_GF2 s, x, u, f, e; };
struct Permutations { long b; Perm pi, sigma; };
struct Coins { Permutations phi; Values r; vec_GF2 rho[3]; };

Values operator+(const Values& a, const Values& b) {
  return {a.s + b.s, a.x + b.x, a.u + b.u, a.f + b.f, a.e + b.e};
}

struct Com {
  EVP_MD_CTX* state = EVP_MD_CTX_new();
  Com() { EVP_DigestInit_ex(state, hash, nullptr); }
  ~Com() { EVP_MD_CTX_free(state); }
  Com& add(const void* data, size_t size) { EVP_DigestUpdate(state, data, size); return *this; }
  Com& operator<<(long b) { return add(&b, sizeof b); }
  Com& operator<<(const vec_GF2& v) { return add(v.rep.elts(), 8 * v.rep.length()); }
  Com& operator<<(const Perm& p) { return add(p.data(), 2 * p.size()); }
  Digest digest() { Digest d{}; EVP_DigestFinal_ex(state, d.data(), nullptr); return d; }
};

Perm shuffle(long size) {
  Perm p(size);
  std::iota(p.begin(), p.end(), 0);
  for (long i = size - 1; i > 0; i--) std::swap(p[i], p[RandomBnd(i + 1)]);
  return p;
}

Permutations draw_permutations() { return {RandomBnd(N), shuffle(m), shuffle(n)}; }

Coins draw_coins() {
  auto bits = [](long length) { return random_vec_GF2(length); };
  return {draw_permutations(),
          {bits(m), bits(N), bits(k - l), bits(2 * l), bits(n)},
          {bits(lambda), bits(lambda), bits(lambda)}};
}

template <class F> vec_GF2 moved(const vec_GF2& v, F from) {
  vec_GF2 out(INIT_SIZE, v.length());
  auto* o = out.rep.elts();
  const auto* in = v.rep.elts();
  for (long i = 0; i < v.length(); i++) {
    long j = from(i);
    o[i >> 6] |= (in[j >> 6] >> (j & 63) & 1) << (i & 63);
  }
  return out;
}

Values permute(const Permutations& phi, const Values& v) {
  const long b = phi.b;
  return {moved(v.s, [&](long i) { return phi.pi[i]; }),
          moved(v.x, [b](long i) { return i ^ b; }),
          {},
          moved(v.f, [b](long i) { return i ^ (b >> i / 2 & 1); }),
          moved(v.e, [&](long i) { return phi.sigma[i]; })};
}

// x and f for the index j, whose lowest digit comes first here.
Values with_index(Values v, long j) {
  v.x = vec_GF2(INIT_SIZE, N);
  v.f = vec_GF2(INIT_SIZE, 2 * l);
  v.x.put(j, 1);
  for (long i = 0; i < l; i++) v.f.put(2 * i + (j >> i & 1), 1);
  return v;
}

vec_GF2 encrypt(const Values& v) {
  vec_GF2 uf = v.u;
  append(uf, v.f);
  return uf * G + v.e;
}

Digest first(const Permutations& phi, const Values& v, bool add_target, const vec_GF2& rho) {
  vec_GF2 left = H * v.s + A * v.x, right = encrypt(v);
  if (add_target) left += syndrome, right += ciphertext;
  return (Com() << phi.b << phi.pi << phi.sigma << left << right << rho).digest();
}

Digest other(const Values& v, const vec_GF2& rho) {
  return (Com() << v.s << v.x << v.f << v.e << rho).digest();
}

std::array<Digest, 3> commit(const Values& w, const Coins& c) {
  return {first(c.phi, c.r, false, c.rho[0]), other(permute(c.phi, c.r), c.rho[1]),
          other(permute(c.phi, w + c.r), c.rho[2])};
}

struct Round {
  long challenge, seed, b1;
  std::array<Digest, 3> c;
  std::array<vec_GF2, 3> rho;
  Values w, v, z;
};

Round respond(const Values& w, long j, long challenge, long seed) {
  SetSeed(ZZ(seed));
  Coins c = draw_coins();
  return {challenge, seed, j ^ c.phi.b, commit(w, c), {c.rho[0], c.rho[1], c.rho[2]},
          permute(c.phi, w), permute(c.phi, c.r), w + c.r};
}

bool verify(const Round& round) {
  const auto& c = round.c;
  const auto& rho = round.rho;
  if (round.challenge == 1) {
    Values w = with_index({round.w.s, {}, {}, {}, round.w.e}, round.b1);
    return weight(w.s) == omega && weight(w.e) == t && c[1] == other(round.v, rho[1]) &&
           c[2] == other(round.v + w, rho[2]);
  }
  SetSeed(ZZ(round.seed));
  if (round.challenge == 2) {
    Permutations phi = draw_permutations();
    return c[0] == first(phi, round.z, true, rho[0]) &&
           c[2] == other(permute(phi, round.z), rho[2]);
  }
  Coins y = draw_coins();
  return c[0] == first(y.phi, y.r, false, y.rho[0]) && c[1] == other(permute(y.phi, y.r), y.rho[1]);
}

vec_GF2 fixed_weight(long length, long ones) {
  vec_GF2 v(INIT_SIZE, length);
  while (weight(v) < ones) v.put(RandomBnd(length), 1);
  return v;
}

int fail(const char* cause) {
  std::cerr << "ntl_baseline: " << cause << "\n";
  return 1;
}

int main(int argc, char** argv) {
  if (argc != 3 || (l = atol(argv[1])) < 1 || l > 24 || !(hash = EVP_get_digestbyname(argv[2])))
    return fail("give LOG2_MEMBERS, from 1 to 24, and the name of a hash");
  N = 1L << l;
  H = random_mat_GF2(r, m), A = random_mat_GF2(r, N), G = random_mat_GF2(k + l, n);
  long j = RandomBnd(N);
  Values w = {fixed_weight(m, omega), {}, random_vec_GF2(k - l), {}, fixed_weight(n, t)};
  w = with_index(w, j);
  syndrome = H * w.s + A * w.x, ciphertext = encrypt(w);

  std::vector<Round> proof;
  for (long i = 0; i < kappa; i++) proof.push_back(respond(w, j, 1 + i % 3, i));
  for (long i = 0; i < 3; i++) {
    Round altered = proof[i];
    altered.c[(i + 1) % 3][0] ^= 1;
    if (verify(altered)) return fail("an altered round was accepted");
  }

  for (std::string task; std::cin >> task;) {
    std::clock_t start = std::clock();
    for (const Round& round : proof) {
      if (task == "sign") commit(w, draw_coins());
      else if (!verify(round)) return fail("an honest round was refused");
    }
    std::cout << double(std::clock() - start) / CLOCKS_PER_SEC << std::endl;
  }
}
