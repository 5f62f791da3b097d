function mpc = three
% Three buses with one of everything that MATPOWER's tables can hold.
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	10	3	0	0	0	0	1	1.02	30	230	1	1.1	0.9;
	20	2	50	10	0	0	1	1	0	230	2	1.1	0.9;
	5	1	90	30	2	19	2	0.98	-4	110	2	1.05	0.95;
];
mpc.gen = [
	10	80	5	Inf	-Inf	1.02	120	1	200	10	0	0	0	0	0	0	0	0	0	0	0;
	20	60	0	40	-30	1.01	80	0	70	0	10	70	-30	40	-10	20	2	20	60	3	0.5;
];
mpc.branch = [
	10	20	0.01	0.1	0.02	0	150	1e10	0	0	1	0	0;
	20	5	0	0.05	0	100	110	120	0.95	-3	1	-30	360;
	10	5	0.02	0.2	0.04	80	0	0	0	2	0	0	360;
];
mpc.gencost = [
	2	500	40	3	0.02	15	100	0	0	0;
	1	0	0	3	0	0	30	600	70	1800;
];
mpc.dcline = [
	10	5	1	20	18.6	1	2	1.02	0.99	5	40	-10	11	-12	13	1	0.02;
];
mpc.dclinecost = [
	2	0	0	2	1.5	0;
];
mpc.bus_name = {
	'Zürich';
	'St John''s; 50%';
	'East';
};
