function [K, kinks] = stiffness(X, force, width)
%STIFFNESS  The sparse matrix -dF(:)/dX(:), from a Jacobian or by central differences of a function.
%   A difference gives a kink the mean of its two stiffnesses. With P for the coordinates that kinks
%   act on, KINKS is P*K*P, and K + KINKS bounds their stiffer side.
n = numel(X);
kinked = false(n, 1);
if isa(force, 'function_handle')
    [K, kinked] = difference(X, force, width);
elseif isnumeric(force) && isreal(force) && isequal(size(force), [n, n]) && all(isfinite(nonzeros(force)))
    K = -sparse(double(force));
else
    error('ibstab:invalid', 'give the force as a function, or its Jacobian as a finite %d x %d matrix', n, n);
end
P = spdiags(double(kinked), 0, n, n);
kinks = P * K * P;
end

function [K, kinked] = difference(X, force, width)
MOST_POINTS = 10000;
MOST_ENTRIES = 2e7;
if size(X, 1) > MOST_POINTS
    error('ibstab:invalid', 'there are %d points, and a force is differenced for at most %d; give its Jacobian', ...
          size(X, 1), MOST_POINTS);
end
n = numel(X);
step = balanced_step(X, width);
here = evaluate(force, X, 1, 0);
columns = cell(1, n);
kinked = false(n, 1);
entries = 0;
for j = 1:n
    [odd, even] = parts(force, X, here, j, step);
    columns{j} = sparse(-odd);
    entries = entries + nnz(odd);
    if entries > MOST_ENTRIES
        error('ibstab:invalid', 'the force couples more than %g pairs of coordinates', MOST_ENTRIES);
    end
    % The even part is the same at every distance for a kink, and grows with it for a smooth force.
    near = max(abs(even));
    if near > 1e-3 * max(abs(odd))
        [~, farther] = parts(force, X, here, j, 8 * step);
        far = max(abs(farther));
        if far > near / 2 && far < 3 * near
            kinked(abs(even) > 1e-3 * near) = true;
            kinked(j) = true;
        end
    end
end
K = [columns{:}];
if norm(K - K.', 1) <= 1e-4 * norm(K, 1), K = (K + K.') / 2; end  % the rest is the differences' error
end

% Rounding the coordinates costs a difference over d the error eps*|X|/d, and truncation (d/scale)^2.
function step = balanced_step(X, width)
gaps = sqrt(sum(diff(X, 1, 1) .^ 2, 2));
scale = width;
if any(gaps > 0), scale = min(width, mean(gaps)); end
step = scale * (eps * max(1, max(abs(X(:))) / scale)) ^ (1 / 3);
end

function [odd, even] = parts(force, X, here, j, step)
ahead = evaluate(force, X, j, step) - here;
behind = evaluate(force, X, j, -step) - here;
odd = (ahead - behind) / (2 * step);
even = (ahead + behind) / (2 * step);
end

function F = evaluate(force, X, j, step)
X(j) = X(j) + step;
F = force(X);
if ~isa(F, 'double') || ~isreal(F) || ~isequal(size(F), size(X)) || ~all(isfinite(F(:)))
    error('ibstab:invalid', 'the force must return finite real doubles, %d x %d like X', size(X, 1), size(X, 2));
end
F = full(F(:));
end
