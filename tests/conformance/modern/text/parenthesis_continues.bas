print max(1,
          7,

          3)
