function targets = update_Target_Point_Positions(dt, time, targets)
% IB2d calls this before every step. The paddle turns about its middle, from rest.
offset = (targets(:, 1) - 20.5) / 96;
targets(:, 2:3) = 0.5 + offset * [cos(8 * time^2), sin(8 * time^2)];
end
