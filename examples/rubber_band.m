function rubber_band()
% A home-made immersed boundary code that asks ibstab for its step, and blows up just above it.
% It needs the folder that holds +ibstab on the path.
N = 32; h = 1 / N; mu = 0.01;
angle = 2 * pi * (0:99).' / 100;
X = 0.5 + 0.25 * [cos(angle), sin(angle)];
force = @(X) 100 * (circshift(X, 1) - 2 * X + circshift(X, -1));

% The loop below takes the force at the old positions, moves the points with the new velocity, and
% has implicit viscosity. That is the first-order scheme, whose limit depends on the viscosity.
limit = ibstab.critical_step(X, force, 'mesh_width', h, 'periods', N, 'scheme', 'first-order', 'viscosity', mu);
fprintf('The critical step is %.4g.\n', limit.dt);
for share = [0.95, 1.05]
    fprintf('At %.2f times that, the run %s.\n', share, simulate(X, force, N, mu, share * limit.dt));
end
end

% Stokes flow of density 1 in the periodic unit square, with centred differences.
function outcome = simulate(X, force, N, mu, dt)
[kx, ky] = ndgrid(2 * pi * (0:N - 1) / N);
gx = sin(kx); gy = sin(ky);
g2 = gx .^ 2 + gy .^ 2;
g2(g2 < 1e-20) = Inf;
implicit = 1 + dt * mu * 4 * N ^ 2 * (sin(kx / 2) .^ 2 + sin(ky / 2) .^ 2);
u = zeros(N); v = zeros(N);  % as Fourier transforms
outcome = 'stays calm';
for step = 1:200
    J = interpolation(X, N);
    f = N ^ 2 * J.' * force(X);
    u = u + dt * fft2(reshape(f(:, 1), N, N));
    v = v + dt * fft2(reshape(f(:, 2), N, N));
    pressure = (gx .* u + gy .* v) ./ g2;
    u = (u - gx .* pressure) ./ implicit;
    v = (v - gy .* pressure) ./ implicit;
    move = dt * J * real([reshape(ifft2(u), [], 1), reshape(ifft2(v), [], 1)]);
    X = X + move;
    if max(abs(move(:))) > 0.2 / N
        outcome = sprintf('blows up at step %d', step);
        return
    end
end
end

% The weights of Peskin's four-point kernel, with a row for each point and a column for each node.
function J = interpolation(X, N)
phi = @(r) (r < 1) .* (3 - 2 * r + sqrt(abs(1 + 4 * r - 4 * r .^ 2))) / 8 + ...
           (r >= 1) .* (5 - 2 * r - sqrt(abs(-7 + 12 * r - 4 * r .^ 2))) / 8;
[point, a, b] = ndgrid(1:size(X, 1), -1:2, -1:2);
x = N * X(point, 1); y = N * X(point, 2);
i = floor(x) + a(:); j = floor(y) + b(:);
J = sparse(point(:), 1 + mod(i, N) + N * mod(j, N), phi(abs(x - i)) .* phi(abs(y - j)), size(X, 1), N ^ 2);
end
