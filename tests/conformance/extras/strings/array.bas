dim a$(2):a$="v":a$(1)="one":print a$(0);"|";a$(1);"|";a$
print a$(2)
