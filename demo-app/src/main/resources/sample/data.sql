-- A made-up catalogue and staff.
insert into artist values (1, 'The Outer Joins'), (2, 'Warp and Weft'), (3, 'Null Island Quartet');

insert into genre values (1, 'Rock'), (2, 'Folk'), (3, 'Jazz');

insert into album values (1, 1, 'Nothing Left Behind'), (2, 2, 'Loose Threads'), (3, 3, 'Unknown Standards');

insert into track values
    (1, 1, 1, 'No Match for You', 'The Outer Joins', 214000, 0.99),
    (2, 1, 1, 'Cartesian Nights', 'The Outer Joins', 431000, 1.29),
    (3, 1, 1, 'Roll It Back', null, 187000, 0.99),
    (4, 2, 2, 'Shuttle Song', 'Traditional', 163000, 0.89),
    (5, 2, 2, 'Selvedge', 'Warp and Weft', 305000, 0.99),
    (6, 3, 3, 'Three-Valued Blues', 'Null Island Quartet', 552000, 1.49),
    (7, 3, 3, 'Coalesce', null, 348000, 1.29),
    (8, null, null, 'Untitled Demo', null, 95000, 0.49);

insert into employee values
    (1, null, 'Olive', 'Owner'),
    (2, 1, 'Max', 'Manager'),
    (3, 2, 'Sam', 'Seller'),
    (4, 2, 'Bea', 'Buyer');
